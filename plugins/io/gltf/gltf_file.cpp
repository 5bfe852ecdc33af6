#include "io/gltf/gltf_file.h"

#include <seamline/geometry/base/text.hpp>
#include "base/files.h"
#include "io/import/companions.h"
#include "io/import/encodings.h"

namespace seamline {
namespace {

NumberType component_of(const Json& owner) {
  const std::uint64_t code = owner["componentType"].whole();
  if (code == 5120) return number_type<std::int8_t>();
  if (code == 5121) return number_type<std::uint8_t>();
  if (code == 5122) return number_type<std::int16_t>();
  if (code == 5123) return number_type<std::uint16_t>();
  if (code == 5125) return number_type<std::uint32_t>();
  if (code == 5126) return number_type<float>();
  owner["componentType"].refuse("is no type of glTF's");
}

/// `owner` has the offset into `view`. A stride of 0 leaves no gaps.
std::vector<double> rows_in(std::string_view view, const Json& owner, const NumberType& type,
                            std::size_t rows, std::size_t columns, std::size_t stride) {
  const std::size_t offset = owner["byteOffset"].whole(0);
  const std::size_t row_size = columns * type.size;
  if (stride == 0) stride = row_size;
  if (stride < row_size) owner.refuse(fmt::format("has rows of {} bytes only {} apart", row_size, stride));
  if (const std::size_t end = offset + (rows - 1) * stride + row_size; rows > 0 && end > view.size())
    owner.refuse(fmt::format("needs {} bytes, but its buffer view has {}", end, view.size()));
  std::vector<double> numbers(rows * columns);
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t k = 0; k < columns; ++k)
      numbers[row * columns + k] =
          type.load(view, offset + row * stride + k * type.size, std::endian::little);
  }
  return numbers;
}

}  // namespace

std::size_t columns_of(const Json& accessor) {
  const std::string_view type = accessor["type"].text();
  if (type == "SCALAR") return 1;
  if (type == "MAT4") return 16;
  if (type == "VEC2" || type == "VEC3" || type == "VEC4") return static_cast<std::size_t>(type[3] - '0');
  accessor.refuse("has the wrong type " + in_quotes(type));
}

void normalize(std::vector<double>& numbers, const Json& accessor) {
  const double largest = component_of(accessor).largest;
  if (!accessor["normalized"].is_true() || largest == 1) return;
  for (double& x : numbers) x = std::max(x / largest, -1.0);
}

GltfFile::GltfFile(std::string_view content, const std::string& path) : path_(path), size_(content.size()) {
  root_ = content.starts_with("glTF") ? Json(decode_text(std::string(unwrap(content)), path, "LATIN1"), path)
                                      : Json(content, path);
  if (!root_["asset"] && !root_["meshes"]) throw Refused(path + ": this JSON is not glTF: it has no 'asset'");
  const Json version = root_["asset"]["version"];
  if (version.is_text() && !version.text().starts_with('1') && !version.text().starts_with('2'))
    version.refuse(fmt::format("is {}, but only glTF 1 and 2 are supported", in_quotes(version.text())));
  version_1_ = root_["meshes"].is_object();
}

/// Returns the JSON.
std::string_view GltfFile::unwrap(std::string_view glb) {
  constexpr std::size_t header = 20;
  const auto piece = [&](std::size_t at, std::size_t size, const char* what) {
    if (at + size > glb.size()) {
      throw Refused(fmt::format("{}: it is cut short: the {} needs {} bytes from offset {}, but there are {}",
                                path_, what, size, at, glb.size() - at));
    }
    return glb.substr(at, size);
  };
  const auto version = load<std::uint32_t>(piece(0, header, "header"), 4);
  if (version != 1 && version != 2)
    throw Refused(fmt::format("{}: it is GLB {}, but only 1 and 2 are supported", path_, version));
  piece(0, load<std::uint32_t>(glb, 8), "GLB file");
  const std::string_view json = piece(header, load<std::uint32_t>(glb, 12), "JSON");
  std::size_t next = header + json.size();
  if (version == 1) {
    body_ = glb.substr(std::min(glb.size(), (next + 3) / 4 * 4));
  } else if (next = glb.find("BIN", next + 4);
             next <= header + json.size() + 7) {  // Some do not count padding.
    piece(next, 4, "binary chunk");
    body_ = piece(next + 4, load<std::uint32_t>(glb, next - 4), "binary chunk");
  }
  return json;
}

std::string_view GltfFile::buffer(const Json& id) {
  if (body_ && id.is_text() && id.text().ends_with("binary_glTF")) return *body_;
  const Json entry = get("buffers", id);
  const std::string_view uri = entry["uri"].text();
  if (uri.empty()) {
    if (!body_ || id.is_text() || id.whole() != 0) entry.refuse("has no data");
    return *body_;
  }
  const auto [known, fresh] = buffers_.try_emplace(entry.where());
  if (!fresh) return known->second;
  if (uri.starts_with("data:")) {
    auto bytes = from_data_uri(uri);
    if (!bytes) entry.refuse("has damaged base64 data");
    return known->second = std::move(*bytes);
  }
  const auto file = find_companion(path_, companion_named_by(path_, uri));
  if (!file) entry.refuse(fmt::format("is in the file {}, which is missing", in_quotes(uri)));
  known->second = read_file(*file);
  size_ += known->second.size();
  return known->second;
}

std::string_view GltfFile::view(const Json& id) {
  const Json entry = get("bufferViews", id);
  const std::string_view bytes = buffer(entry["buffer"]);
  const std::size_t offset = entry["byteOffset"].whole(0);
  const std::size_t size = entry["byteLength"].whole(bytes.size() - std::min(offset, bytes.size()));
  if (offset + size > bytes.size())
    entry.refuse(fmt::format("needs {} bytes, but its buffer has {}", offset + size, bytes.size()));
  return bytes.substr(offset, size);
}

std::vector<double> GltfFile::read(const Json& accessor, std::size_t columns) {
  if (columns_of(accessor) != columns)
    accessor.refuse(
        fmt::format("has the type {} where rows of {} are needed", accessor["type"].text(), columns));
  const NumberType type = component_of(accessor);
  const std::size_t rows = accessor["count"].whole();
  std::vector<double> numbers;
  if (const Json id = accessor["bufferView"]; id || version_1_) {
    const Json stride = (version_1_ ? accessor : get("bufferViews", id))["byteStride"];
    numbers = rows_in(view(id), accessor, type, rows, columns, stride.whole(0));
  } else {
    if (rows > size_) accessor.refuse(fmt::format("has {} rows but no data", rows));
    numbers.resize(rows * columns);
  }
  if (const Json sparse = accessor["sparse"]) {
    const auto list = [&](const Json& owner, const NumberType& own, std::size_t width) {
      return rows_in(view(owner["bufferView"]), owner, own, sparse["count"].whole(), width, 0);
    };
    const std::vector<double> indices = list(sparse["indices"], component_of(sparse["indices"]), 1);
    const std::vector<double> values = list(sparse["values"], type, columns);
    for (std::size_t i = 0; i < indices.size(); ++i) {
      if (!(indices[i] >= 0 && indices[i] < static_cast<double>(rows)))
        sparse.refuse(fmt::format("replaces row {} of {}", indices[i], rows));
      std::copy_n(&values[i * columns], columns, &numbers[static_cast<std::size_t>(indices[i]) * columns]);
    }
  }
  normalize(numbers, accessor);
  return numbers;
}

}  // namespace seamline
