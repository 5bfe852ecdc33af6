#pragma once

#include <functional>
#include <map>
#include <seamline/types.hpp>
#include <span>
#include <string>
#include <vector>

namespace seamline {

struct ObjExtras {
  std::string header;
  std::vector<Vec3> colours;                 ///< Per vertex, or empty.
  std::map<Index, std::string> before_face;  ///< Whole statements.
  std::vector<std::array<Index, 2>> lines;
};

/// Gives `put` the text of a Wavefront OBJ file, piece by piece and in order. Each number reads back as
/// the very same double. `uv` is per corner, or empty; corners that agree share one `vt`.
void write_obj(std::span<const Vec3> positions, std::span<const Triangle> triangles, std::span<const Vec2> uv,
               const std::function<void(std::string_view)>& put, const ObjExtras& extras = {});

}  // namespace seamline
