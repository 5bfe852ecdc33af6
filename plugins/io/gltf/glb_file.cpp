#include "io/gltf/glb_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include <seamline/geometry/base/text.hpp>

namespace seamline {
namespace {

static_assert(std::endian::native == std::endian::little, "glTF's numbers are copied as they lie in memory");

/// glTF's codes, which are OpenGL's.
constexpr int unsigned_int = 5125;
constexpr int single_float = 5126;
constexpr const char* for_vertices = R"(,"target":34962)";
constexpr const char* for_indices = R"(,"target":34963)";

template <class Number>
std::string_view bytes_of(std::span<const Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()};
}

std::string word(std::size_t number) {
  const auto narrow = static_cast<std::uint32_t>(number);
  return std::string(bytes_of(std::span(&narrow, 1)));
}

void pad(std::string& bytes, char filler) { bytes.append((4 - bytes.size() % 4) % 4, filler); }

}  // namespace

std::size_t GlbFile::add(const std::string& list, const std::string& members) {
  std::vector<std::string>& items = lists_[list];
  items.push_back("{" + members + "}");
  return items.size() - 1;
}

std::size_t GlbFile::add_view(std::string_view bytes, const std::string& more_members) {
  const std::size_t offset = body_.size();
  pad(body_.append(bytes), '\0');
  return add("bufferViews", fmt::format(R"("buffer":0,"byteOffset":{},"byteLength":{}{})", offset,
                                        bytes.size(), more_members));
}

std::size_t GlbFile::add_attribute(std::span<const float> numbers, std::size_t columns, bool with_bounds) {
  std::string members =
      fmt::format(R"("bufferView":{},"componentType":{},"count":{},"type":"VEC{}")",
                  add_view(bytes_of(numbers), for_vertices), single_float, numbers.size() / columns, columns);
  if (with_bounds) {
    std::vector<double> low(numbers.begin(), numbers.begin() + columns);
    std::vector<double> high = low;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      low[i % columns] = std::min<double>(low[i % columns], numbers[i]);
      high[i % columns] = std::max<double>(high[i % columns], numbers[i]);
    }
    members += fmt::format(R"(,"min":[{}],"max":[{}])", fmt::join(low, ","), fmt::join(high, ","));
  }
  return add("accessors", members);
}

std::size_t GlbFile::add_indices(std::span<const Index> indices) {
  return add("accessors",
             fmt::format(R"("bufferView":{},"componentType":{},"count":{},"type":"SCALAR")",
                         add_view(bytes_of(indices), for_indices), unsigned_int, indices.size()));
}

void GlbFile::finish(const std::function<void(std::string_view)>& put) {
  constexpr std::size_t headers = 28;
  add("buffers", fmt::format(R"("byteLength":{})", body_.size()));
  std::string json = R"({"asset":{"version":"2.0","generator":"Seamline"},"scene":0)";
  for (const auto& [name, items] : lists_) json += fmt::format(R"(,"{}":[{}])", name, join(items, ","));
  pad(json += '}', ' ');
  const std::size_t size = headers + json.size() + body_.size();
  if (size > std::numeric_limits<std::uint32_t>::max())
    throw Refused("the model is beyond the 4 GiB that a GLB file can hold; ask for only the OBJ file");
  put("glTF" + word(2) + word(size) + word(json.size()) + "JSON" + json + word(body_.size()) + "BIN" + '\0');
  put(body_);
}

}  // namespace seamline
