// An entry is one file, named by its key:
//
//     "seamline cache 1\n"
//     the length of the table, in 8 bytes
//     the table, as CBOR: the builds of the called types, what the node said, and the result's arrays
//     the data of those arrays that no input has
//     the digest of the key and all the above, as text
#include "runtime/cache.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "runtime/digest.h"
#include "runtime/pending_file.h"
#include "runtime/shared_folder.h"

namespace seamline::runtime {
namespace {

namespace fs = std::filesystem;
using Table = nlohmann::json;

constexpr std::string_view format = "seamline cache 1\n";
constexpr std::size_t digest_size = 32;

std::string_view take(std::string_view& bytes, std::size_t size) {
  if (size > bytes.size()) throw std::runtime_error("the entry is cut short");
  const std::string_view taken = bytes.substr(0, size);
  bytes.remove_prefix(size);
  return taken;
}

/// Adds to `data` what has to be stored.
Table array_row(const ArrayPtr& array, std::span<const SurfacePtr> inputs,
                std::vector<std::string_view>& data) {
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const auto found = inputs[i]->arrays.find(array->name());
    if (found != inputs[i]->arrays.end() && found->second == array) return {{"input", i}};
  }
  const sl_array& view = array->view();
  data.emplace_back(array->rows<char>().data(), array->rows<char>().size());
  return {{"domain", view.domain}, {"scalar", view.scalar}, {"width", view.width},
          {"flags", view.flags},   {"rows", view.rows},     {"bytes", data.back().size()}};
}

ArrayPtr read_array(const std::string& name, const Table& row, std::string_view& data) {
  const sl_array shape{name.c_str(), row.at("domain"), row.at("scalar"), row.at("width"), row.at("flags")};
  const std::string_view bytes = take(data, row.at("bytes"));
  return make_array(shape, row.at("rows"), std::vector<char>(bytes.begin(), bytes.end()));
}

SurfacePtr read_surface(const Table& table, std::string_view data, std::span<const SurfacePtr> inputs) {
  auto surface = std::make_unique<sl_surface>();
  surface->piece_count = table.at("pieces");
  for (const auto& [name, row] : table.at("arrays").items()) {
    if (!row.contains("input")) {
      surface->arrays[name] = read_array(name, row, data);
      continue;
    }
    const std::size_t input = row.at("input");
    if (input >= inputs.size()) throw std::runtime_error("the entry names no input");
    surface->arrays[name] = inputs[input]->arrays.at(name);
    if (name == "triangle") surface->twins = inputs[input]->twins;
  }
  return {surface.release(), release};
}

}  // namespace

Cache::Cache(const std::string& folder, Registry& registry) : folder_(folder), registry_(registry) {
  try {
    prepare_folder("--cache", folder_);
  } catch (const UnusableFolder&) {
    if (std::error_code ignored; !fs::is_directory(folder_, ignored)) throw;
  }
}

std::optional<CacheKey> Cache::key(const graph::Node& node, std::span<const SurfacePtr> inputs,
                                   std::uint64_t seed) const {
  if (node.is_reader() || (node.output == Stage::nothing && !node.files().empty())) return {};
  for (const std::string& file : node.files_read()) {
    if (std::error_code ignored; !fs::is_regular_file(file, ignored)) return {};  // A pipe has no digest.
  }
  const std::string own = Digest().add(node).text();
  Digest digest;
  digest.add(format).add(builds_of({node.schema->name}, registry_).begin()->second).add(own).add(seed);
  for (std::size_t i = 0; i < inputs.size(); ++i) digest.add(node.wires[i].port).add(*inputs[i]);
  return CacheKey{digest.text(), own};
}

std::optional<CacheEntry> Cache::load(const std::string& key, std::span<const SurfacePtr> inputs) const {
  const fs::path path = folder_ / key;
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) return {};
  try {
    const std::string content = read_file(path);
    std::string_view rest = content;
    std::string_view body = take(rest, content.size() - digest_size);
    if (Digest().append(key).append(body).text() != rest || take(body, format.size()) != format) return {};
    std::uint64_t table_size = 0;
    std::memcpy(&table_size, take(body, sizeof table_size).data(), sizeof table_size);
    const Table table = Table::from_cbor(take(body, table_size));
    const Builds builds = table.at("builds");
    if (!are_current(builds, registry_)) return {};

    CacheEntry entry;
    for (const auto& [type, build] : builds) entry.called.insert(type);
    for (const Table& said : table.at("said"))
      entry.said.push_back({said.at(0), said.at(1), said.at(2), said.at(3)});
    if (table.contains("arrays")) entry.result = read_surface(table, body, inputs);
    utimensat(AT_FDCWD, path.c_str(), nullptr, 0);  // So that entries can be cleared by their age.
    return entry;
  } catch (const std::exception&) {
    return {};
  }
}

std::string Cache::store(const std::string& key, const CacheEntry& entry,
                         std::span<const SurfacePtr> inputs) {
  try {
    Table table{{"builds", builds_of(entry.called, registry_)}, {"said", Table::array()}};
    for (const Said& said : entry.said)
      table["said"].push_back(Table::array({said.kind, said.name, said.text, said.number}));
    std::vector<std::string_view> data;
    if (entry.result) {
      table["pieces"] = entry.result->piece_count;
      for (const auto& [name, array] : entry.result->arrays)
        table["arrays"][name] = array_row(array, inputs, data);
    }
    std::string encoded;
    Table::to_cbor(table, encoded);
    const std::uint64_t table_size = encoded.size();
    data.insert(data.begin(),
                {format, {reinterpret_cast<const char*>(&table_size), sizeof table_size}, encoded});

    PendingFile file(folder_ / key);
    Digest digest;
    digest.append(key);
    for (const std::string_view bytes : data) {
      file.append(bytes);
      digest.append(bytes);
    }
    file.append(digest.text());
    file.publish();
    return "";
  } catch (const std::exception& error) {
    return has_failed_.exchange(true) ? "" : error.what();
  }
}

}  // namespace seamline::runtime
