#include "runtime/digest.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <filesystem>
#include <fstream>

namespace seamline::runtime {

Digest::Digest() : state_(XXH3_createState(), XXH3_freeState) {
  if (!state_) throw std::bad_alloc();
  XXH3_128bits_reset(state_.get());
}

Digest& Digest::append(std::string_view bytes) {
  XXH3_128bits_update(state_.get(), bytes.data(), bytes.size());
  return *this;
}

Digest& Digest::add(std::string_view field) { return add(field.size()).append(field); }

Digest& Digest::add(std::uint64_t number) {
  return append({reinterpret_cast<const char*>(&number), sizeof number});
}

Digest& Digest::add(const sl_surface& surface) {
  add(surface.arrays.size());
  for (const auto& [name, array] : surface.arrays) {
    const sl_array& view = array->view();
    const auto bytes = array->rows<char>();
    add(name).add(view.domain).add(view.scalar).add(view.width).add(view.flags);
    add({bytes.data(), bytes.size()});
  }
  return *this;
}

Digest& Digest::add(const graph::Node& node) {
  add(node.schema->name).add(static_cast<std::uint64_t>(node.output));
  for (const graph::Parameter& parameter : node.schema->parameters) {
    const std::string& text = node.values.at(parameter.name).text;  // A list holds its values, not "@FILE".
    add(parameter.name).add(text);
    if (parameter.type == graph::Type::file) add(file_digest(text));
    if (parameter.type != graph::Type::node) continue;
    for (const auto& [name, value] : graph::parse_callee(text).parameters) add(file_digest(value));
  }
  return *this;
}

std::string Digest::text() const {
  const XXH128_hash_t hash = XXH3_128bits_digest(state_.get());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::string file_digest(const std::string& path, std::uint64_t most_bytes) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return "";
  std::ifstream file(path, std::ios::binary);
  std::string block(std::size_t{1} << 18, '\0');
  Digest digest;
  for (; file && most_bytes > 0; most_bytes -= file.gcount()) {
    file.read(block.data(), static_cast<std::streamsize>(std::min<std::uint64_t>(block.size(), most_bytes)));
    digest.append({block.data(), static_cast<std::size_t>(file.gcount())});
  }
  return file.is_open() && !file.bad() ? digest.text() : "";
}

}  // namespace seamline::runtime
