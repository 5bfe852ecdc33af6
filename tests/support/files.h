// A cube of side 2.5 in each plain format, and other spellings of a text.
#pragma once

#include <fmt/format.h>

#include <bit>
#include <cstring>
#include <map>

#include "support/shapes.h"

namespace seamline::files {

inline shapes::Model cube() {
  shapes::Model model = shapes::cube();
  const Box<3> box = model.mesh().bounds();
  for (Vec3& p : model.positions) p = (2.5 / box.size()[0]) * (p - box.low);
  return model;
}

template <class T>
std::string bytes_of(T value, std::endian order = std::endian::little) {
  std::string bytes(sizeof value, '\0');
  std::memcpy(bytes.data(), &value, sizeof value);
  if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
  return bytes;
}

inline std::string words_of(const Vec3& p) { return fmt::format("{} {} {}", p[0], p[1], p[2]); }

inline std::string rows_of(const shapes::Model& model) {
  std::string text;
  for (const Vec3& p : model.positions) text += words_of(p) + "\n";
  for (const Triangle& t : model.triangles) text += fmt::format("3 {} {} {}\n", t[0], t[1], t[2]);
  return text;
}

inline std::string off(const shapes::Model& model) {
  return fmt::format("OFF\n{} {} 0\n", model.positions.size(), model.triangles.size()) + rows_of(model);
}

inline std::string ply_header(const shapes::Model& model, const char* format) {
  return fmt::format(
      "ply\nformat {} 1.0\nelement vertex {}\nproperty double x\nproperty double y\nproperty double z\n"
      "element face {}\nproperty list uchar int vertex_indices\nend_header\n",
      format, model.positions.size(), model.triangles.size());
}

inline std::string text_ply(const shapes::Model& model) {
  return ply_header(model, "ascii") + rows_of(model);
}

inline std::string binary_ply(const shapes::Model& model, std::endian order) {
  std::string bytes =
      ply_header(model, order == std::endian::big ? "binary_big_endian" : "binary_little_endian");
  for (const Vec3& p : model.positions)
    bytes += bytes_of(p[0], order) + bytes_of(p[1], order) + bytes_of(p[2], order);
  for (const Triangle& t : model.triangles)
    bytes += '\3' + bytes_of(t[0], order) + bytes_of(t[1], order) + bytes_of(t[2], order);
  return bytes;
}

inline std::string text_stl(const shapes::Model& model) {
  std::string text = "solid a part\n";
  for (const Triangle& t : model.triangles) {
    text += "facet normal 0 0 0\n outer loop\n";
    for (const Index v : t) text += "  vertex " + words_of(model.positions[v]) + "\n";
    text += " endloop\nendfacet\n";
  }
  return text + "endsolid a part\n";
}

inline std::string binary_stl(const shapes::Model& model, std::string header = "solid or not",
                              std::uint16_t spare = 0) {
  header.resize(80, ' ');
  std::string bytes = header + bytes_of(static_cast<std::uint32_t>(model.triangles.size()));
  for (const Triangle& t : model.triangles) {
    bytes.append(12, '\0');
    for (const Index v : t) {
      for (const double x : model.positions[v]) bytes += bytes_of(static_cast<float>(x));
    }
    bytes += bytes_of(spare);
  }
  return bytes;
}

/// By a name with the usual extension.
inline std::map<std::string, std::string> text_formats(const shapes::Model& model) {
  return {
      {"m.obj", model.obj()}, {"m.off", off(model)}, {"m.ply", text_ply(model)}, {"m.stl", text_stl(model)}};
}

inline std::map<std::string, std::string> all_formats(const shapes::Model& model) {
  std::map<std::string, std::string> all = text_formats(model);
  all["binary.stl"] = binary_stl(model);
  all["little.ply"] = binary_ply(model, std::endian::little);
  all["big.ply"] = binary_ply(model, std::endian::big);
  return all;
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

inline std::string wide(std::string_view text, bool little, const std::string& mark) {
  std::string bytes = mark;
  for (const char c : text) bytes += little ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

}  // namespace seamline::files
