#include "io/scene/xml.h"

#include <fmt/format.h>
#include <tinyxml2.h>

#include <algorithm>
#include <cmath>

#include <seamline/geometry/base/text.hpp>
#include "base/files.h"
#include "base/spelling.h"

namespace seamline {
namespace {

std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }

bool is_space(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }

bool has_decimal_point(std::string_view text) {
  if (text.find('.') == std::string_view::npos) return false;
  const std::vector<std::string> words = split(text);
  return std::any_of(words.begin(), words.end(), [](const std::string& word) {
    return word.find('.') != std::string::npos && parse_number(word);
  });
}

}  // namespace

std::string_view Xml::name() const { return element_ != nullptr ? local(element_->Name()) : ""; }

Xml Xml::operator[](std::string_view name) const {
  const auto* child = element_ != nullptr ? element_->FirstChildElement() : nullptr;
  while (child != nullptr && local(child->Name()) != name) child = child->NextSiblingElement();
  return {child, file_};
}

Xml Xml::parent() const { return {element_ != nullptr ? element_->Parent()->ToElement() : nullptr, file_}; }

Xml Xml::required(std::string_view name) const {
  const Xml child = (*this)[name];
  if (!child) refuse(fmt::format("has no <{}>", name));
  return child;
}

std::vector<Xml> Xml::children(std::string_view name) const {
  std::vector<Xml> all;
  if (element_ == nullptr) return all;
  for (const auto* child = element_->FirstChildElement(); child != nullptr;
       child = child->NextSiblingElement()) {
    if (name.empty() || local(child->Name()) == name) all.emplace_back(child, file_);
  }
  return all;
}

std::vector<Xml> Xml::descendants(std::string_view name) const {
  std::vector<Xml> all;
  for (const Xml& child : children()) {
    if (name.empty() || child.name() == name) all.push_back(child);
    const std::vector<Xml> below = child.descendants(name);
    all.insert(all.end(), below.begin(), below.end());
  }
  return all;
}

std::string_view Xml::attribute(std::string_view name) const {
  if (element_ == nullptr) return "";
  std::string_view prefixed;
  for (const auto* entry = element_->FirstAttribute(); entry != nullptr; entry = entry->Next()) {
    if (entry->Name() == name) return trimmed(entry->Value());
    if (local(entry->Name()) == name) prefixed = trimmed(entry->Value());
  }
  return prefixed;
}

/// Some exporters write the decimal comma of their locale, beside constants that have a point. So only a
/// point in an element of the same name makes "1,234" doubtful.
std::optional<double> Xml::number_in(std::string_view word) const {
  if (const auto value = parse_number(word)) return value;
  if (may_group_thousands(word) && file_->has_decimal_points(name())) {
    refuse(
        fmt::format("has {}, which is ambiguous, as the file has decimal points too; save the file without "
                    "thousands separators",
                    in_quotes(word)));
  }
  return parse_with_comma(word);
}

double Xml::number(std::string_view name) const {
  const std::string_view word = attribute(name);
  if (const auto value = number_in(word)) return *value;
  refuse(word.empty() ? fmt::format("has no {}", name)
                      : fmt::format("has {}={}, which is not a finite number", name, in_quotes(word)));
}

Index Xml::whole(std::string_view name) const {
  const double value = number(name);
  if (value < 0 || value >= none || value != std::floor(value))
    refuse(fmt::format("has {}={}, which is not a count or an index", name, in_quotes(attribute(name))));
  return static_cast<Index>(value);
}

Index Xml::whole(std::string_view name, Index fallback) const {
  return attribute(name).empty() ? fallback : whole(name);
}

std::string Xml::text() const {
  std::string all;
  if (element_ == nullptr) return all;
  for (const auto* child = element_->FirstChild(); child != nullptr; child = child->NextSibling()) {
    if (child->ToText() != nullptr) all.append(all.empty() ? "" : " ").append(trimmed(child->Value()));
  }
  return all;
}

std::vector<double> Xml::numbers(std::size_t count) const {
  std::vector<double> all = numbers();
  if (all.size() != count) refuse(fmt::format("has {} instead of {}", counted(all.size(), "number"), count));
  return all;
}

std::vector<double> Xml::numbers_in(std::string_view text) const {
  std::vector<double> all;
  for (std::size_t at = 0, end = 0; at < text.size(); at = ++end) {
    while (end < text.size() && !is_space(text[end])) ++end;
    if (end == at) continue;
    const auto value = number_in(text.substr(at, end - at));
    if (!value)
      refuse(fmt::format("has {}, which is not a finite number", in_quotes(text.substr(at, end - at))));
    all.push_back(*value);
  }
  return all;
}

std::string Xml::place() const {
  if (file_ == nullptr) return "an element that the file lacks";
  return element_ != nullptr ? fmt::format("{}:{}", file_->path(), element_->GetLineNum()) : file_->path();
}

void Xml::refuse(const std::string& why) const {
  throw Refused(fmt::format("{}: <{}> {}", place(), name(), why));
}

XmlFile::XmlFile(const std::string& text, std::string path)
    : document_(std::make_unique<tinyxml2::XMLDocument>()), path_(std::move(path)) {
  const tinyxml2::XMLError error = document_->Parse(text.data(), text.size());
  if (error == tinyxml2::XML_SUCCESS && document_->RootElement() != nullptr) return;
  throw Refused(fmt::format("{}:{}: {}", path_, std::max(document_->ErrorLineNum(), 1),
                            error == tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED
                                ? "its XML elements nest too deeply"
                                : "the XML that starts here is malformed or cut short"));
}

XmlFile::~XmlFile() = default;

Xml XmlFile::root() const { return {document_->RootElement(), this}; }

bool XmlFile::has_decimal_points(std::string_view name) const {
  const auto [known, fresh] = pointed_.try_emplace(std::string(name), false);
  if (!fresh) return known->second;
  for (const Xml& element : root().descendants(name)) {
    bool found = has_decimal_point(element.text());
    for (const auto* entry = element.element_->FirstAttribute(); entry != nullptr; entry = entry->Next())
      found = found || has_decimal_point(entry->Value());
    if (found) return known->second = true;
  }
  return false;
}

std::string decode_xml(std::string bytes, const std::string& path) {
  const std::string named = declared_encoding(bytes);
  return decode_text(std::move(bytes), path, named.empty() || named.starts_with("utf") ? "LATIN1" : named);
}

}  // namespace seamline
