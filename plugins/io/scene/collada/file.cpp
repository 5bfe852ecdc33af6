#include "io/scene/collada/file.h"

#include <fmt/format.h>

#include <cmath>

#include <seamline/geometry/base/text.hpp>
#include "io/import/encodings.h"

namespace seamline {

ColladaFile::ColladaFile(const std::string& text, const std::string& path) : file_(text, path) {
  if (root().name() != "COLLADA") root().refuse("is not <COLLADA>");
  for (const Xml& element : root().descendants()) {
    if (const std::string_view id = element.attribute("id"); !id.empty()) ids_.emplace(id, element);
  }
}

Xml ColladaFile::find(std::string_view name, std::string_view id) const {
  if (id.starts_with('#')) id.remove_prefix(1);
  for (const std::string& spelling : {std::string(id), path_from_uri(id)}) {
    for (auto [entry, end] = ids_.equal_range(spelling); entry != end; ++entry) {
      if (entry->second.name() == name) return entry->second;
    }
  }
  return {};
}

Xml ColladaFile::follow(const Xml& user, const char* attribute, std::string_view name) const {
  const std::string_view url = user.attribute(attribute);
  if (const Xml found = find(name, url)) return found;
  const bool elsewhere = url.find('#', 1) != std::string_view::npos && !url.starts_with('#');
  user.refuse(fmt::format("refers to the <{}> {}, which is {}", name, in_quotes(url),
                          elsewhere ? "in another file" : "not there"));
}

Xml ColladaFile::source(const Xml& owner, std::string_view semantic) const {
  const Xml input = input_of(owner, semantic);
  if (!input) owner.refuse(fmt::format("has no input {}", semantic));
  return follow(input, "source", "source");
}

Table ColladaFile::table(const Xml& source, std::size_t least_columns) const {
  const Xml accessor = source.required("technique_common").required("accessor");
  const Xml own = source["float_array"];
  const bool is_own = own && (accessor.attribute("source").ends_with(own.attribute("id")) ||
                              !find("float_array", accessor.attribute("source")));
  const std::vector<double> all = (is_own ? own : follow(accessor, "source", "float_array")).numbers();

  // A parameter without a name is skipped, unless that leaves too few.
  std::vector<std::size_t> columns;
  std::size_t width = 0;
  for (const Xml& parameter : accessor.children("param")) {
    for (std::size_t k = parameter.attribute("type") == "float4x4" ? 16 : 1; k > 0; --k, ++width) {
      if (!parameter.attribute("name").empty()) columns.push_back(width);
    }
  }
  if (columns.size() < least_columns) {
    columns.clear();
    while (columns.size() < least_columns) columns.push_back(columns.size());
  }
  const std::size_t rows = accessor.whole("count");
  const std::size_t offset = accessor.whole("offset", 0);
  const std::size_t stride = accessor.whole("stride", 1);
  if (stride <= columns.back())
    accessor.refuse(fmt::format("has a stride of {} for rows of {}", stride, columns.back() + 1));
  if (const std::size_t needed = offset + (rows - 1) * stride + columns.back() + 1;
      rows > 0 && needed > all.size())
    accessor.refuse(fmt::format("needs {} numbers, but its array has {}", needed, all.size()));
  Table table{columns.size()};
  for (std::size_t row = 0; row < rows; ++row) {
    for (const std::size_t column : columns) table.numbers.push_back(all[offset + row * stride + column]);
  }
  return table;
}

std::vector<std::string> ColladaFile::names(const Xml& source) {
  return split(source["Name_array"].text() + source["IDREF_array"].text() + source["SIDREF_array"].text());
}

std::string name_of(const Xml& element) {
  return std::string(element.attribute(element.attribute("name").empty() ? "id" : "name"));
}

Xml input_of(const Xml& owner, std::string_view semantic) {
  for (const Xml& input : owner.children("input")) {
    if (input.attribute("semantic") == semantic) return input;
  }
  return {};
}

std::vector<std::int64_t> integers_in(const Xml& element, std::int64_t least) {
  std::vector<std::int64_t> all;
  for (const double x : element.numbers()) {
    if (x < static_cast<double>(least) || x >= none || x != std::floor(x))
      element.refuse(fmt::format("has {}, which is not a count or an index", x));
    all.push_back(static_cast<std::int64_t>(x));
  }
  return all;
}

}  // namespace seamline
