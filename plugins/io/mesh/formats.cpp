#include "io/mesh/formats.h"

#include <filesystem>
#include <fstream>

#include <seamline/geometry/base/text.hpp>
#include "base/files.h"
#include "io/import/companions.h"
#include "io/import/load.h"
#include "io/mesh/ply_header.h"
#include "io/mesh/readers.h"

namespace seamline {
namespace {

using namespace std::string_view_literals;

enum class Format { obj, binary_stl, text_stl, ply, off, scene };

constexpr std::size_t looked_at = 1 << 16;

/// The file's first characters in lower case, whatever its encoding: all bytes but ASCII are left out.
std::string start_of(std::string_view bytes) {
  std::string text;
  for (const char c : bytes.substr(0, looked_at)) {
    if (c != 0 && (c & 0x80) == 0) text += c == '\r' ? '\n' : c;
  }
  return lower_case(trimmed(text));
}

std::string_view after_comments(std::string_view text) {
  while (text.starts_with('#')) text = trimmed(text.substr(std::min(text.size(), text.find('\n'))));
  return text;
}

bool is_binary(std::string_view bytes) {
  if (is_wide_text(bytes)) return false;
  return bytes.substr(0, std::min(looked_at, bytes.find_last_not_of('\0') + 1)).find('\0') !=
         std::string_view::npos;
}

/// What people mistake for a mesh that can be read.
std::string_view other_kind(std::string_view bytes, std::string_view start) {
  constexpr std::array<std::array<std::string_view, 2>, 7> binary{
      {{"\x1F\x8B", "compressed by gzip; unpack it"},
       {"Rar!", "a RAR archive; unpack it"},
       {"7z\xBC\xAF", "a 7z archive; unpack it"},
       {"BLENDER", "a Blender project; export the mesh"},
       {"3D Geometry File", "a Rhino project; export the mesh"},
       {"PXR-USDC", "USD"},
       {"%PDF", "a PDF document"}}};
  constexpr std::array<std::array<std::string_view, 2>, 6> text{
      {{"<!doctype html", "a web page"},
       {"<html", "a web page"},
       {"version https://git-lfs", "a Git LFS pointer to the real file"},
       {"iso-10303-21", "STEP, which has no mesh; export one from the CAD program"},
       {"#vrml", "VRML"},
       {"#usda", "USD"}}};
  for (const auto& [signature, kind] : binary) {
    if (bytes.starts_with(signature)) return kind;
  }
  for (const auto& [signature, kind] : text) {
    if (start.starts_with(signature)) return kind;
  }
  const std::string_view image = image_extension(bytes);
  return image == "png" || image == "jpg" ? "an image" : "";
}

/// Its header is free text, so only the file's size tells a binary STL.
bool fits_binary_stl(std::string_view start, std::uint64_t size) {
  return start.size() >= 84 && size == 84 + 50 * std::uint64_t{load<std::uint32_t>(start, 80)};
}

/// `bytes` may be just the first of a file of this size.
std::optional<Format> by_content(std::string_view bytes, std::uint64_t size, std::string_view start) {
  if (bytes.starts_with("glTF") && is_binary(bytes)) return Format::scene;
  if (bytes.starts_with("Kaydara FBX") || bytes.starts_with("PK\3\4")) return Format::scene;
  if (fits_binary_stl(bytes, size)) return Format::binary_stl;
  const std::string_view body = after_comments(start);
  const std::string_view word = body.substr(0, body.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  if (word == "ply") return Format::ply;
  if (word.ends_with("off") && word.find_first_not_of("stcn") == word.size() - 3) return Format::off;
  if (word.starts_with("solid") || word == "facet")
    return is_binary(bytes) ? Format::binary_stl : Format::text_stl;
  const auto has = [&](std::string_view text) { return start.find(text) != std::string_view::npos; };
  if (start.starts_with('{') || (start.starts_with('<') && has("<collada")) || start.starts_with("; fbx") ||
      has("\nfbxheaderextension:") || word == "fbxheaderextension")
    return Format::scene;
  const bool has_vertex = word == "v" || has("\nv ") || has("\nv\t");
  return has_vertex && !is_binary(bytes) ? std::optional(Format::obj) : std::nullopt;
}

Format format_of(std::string_view bytes, const std::string& path) {
  const std::string start = start_of(bytes);
  if (const std::optional<Format> format = by_content(bytes, bytes.size(), start)) return *format;
  if (start.empty() && bytes.size() <= looked_at && !is_binary(bytes))
    throw Refused(path + ": the file is empty");
  if (const std::string_view kind = other_kind(bytes, start); !kind.empty())
    throw Refused(fmt::format("{}:1: this is no mesh that can be read: it is {}", path, kind));
  const std::string extension = lower_case(path.substr(path.rfind('.') + 1));
  if (extension == "stl") return is_binary(bytes) ? Format::binary_stl : Format::text_stl;
  if (extension == "ply") return Format::ply;
  if (extension == "off") return Format::off;
  for (const std::string_view scene : {"gltf"sv, "glb"sv, "fbx"sv, "dae"sv, "zae"sv, "3mf"sv}) {
    if (extension == scene) return Format::scene;
  }
  if (extension == "obj" || start.starts_with('#')) return Format::obj;
  throw Refused(path + ":1: this is none of OBJ, STL, PLY, OFF, glTF, GLB, FBX, DAE and 3MF");
}

/// Throws Refused if the header of a huge binary file shows that it is beyond the limits.
void check_header(const std::string& head, std::uint64_t size, const std::string& path) {
  if (size < max_faces) return;
  if (fits_binary_stl(head, size)) check_counts(0, load<std::uint32_t>(head, 80), byte_place(path, 80));
  const std::size_t end = start_of(head).starts_with("ply") ? ply::binary_start(head) : 0;
  if (end > 0) ply::parse_header(Text(head.substr(0, end), path, "PLY"));
}

}  // namespace

std::optional<PolygonMesh> read_mesh_file(const std::string& path, bool verbatim) {
  std::error_code error;
  if (const std::uint64_t size = std::filesystem::file_size(path, error); !error && size > looked_at) {
    std::string head(looked_at, '\0');
    std::ifstream(path, std::ios::binary).read(head.data(), looked_at);
    if (by_content(head, size, start_of(head)) == Format::scene) return {};
    check_header(head, size, path);
  }
  return parse_mesh(read_file(path), path, verbatim);
}

std::optional<PolygonMesh> parse_mesh(std::string bytes, const std::string& path, bool verbatim) {
  switch (format_of(bytes, path)) {
    case Format::obj:
      return parse_obj(std::move(bytes), path, verbatim);
    case Format::binary_stl:
      return parse_binary_stl(bytes, path);
    case Format::text_stl:
      return parse_text_stl(std::move(bytes), path);
    case Format::ply:
      return parse_ply(std::move(bytes), path, verbatim);
    case Format::off:
      return parse_off(std::move(bytes), path, verbatim);
    default:
      return {};
  }
}

}  // namespace seamline
