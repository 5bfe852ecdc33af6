#pragma once

#include <functional>
#include <seamline/types.hpp>
#include <span>
#include <string_view>

namespace seamline {

/// Gives `put` the text of a Wavefront OBJ file, piece by piece and in order. Each number reads back as
/// the very same double. `uv` is per corner, or empty; corners that agree share one `vt`.
void write_obj(std::span<const Vec3> positions, std::span<const Triangle> triangles, std::span<const Vec2> uv,
               const std::function<void(std::string_view)>& put);

}  // namespace seamline
