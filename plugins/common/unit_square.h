#pragma once

#include <span>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// Whether a layout has texture coordinates, and not millimetres. The arguments are its arrays::sheet_box and
/// its Strains::scale: the unit square at true size is a square millimetre.
inline bool is_texture(std::span<const Vec<4>> sheet_boxes, double scale) {
  constexpr double true_size_tolerance = 1e-6;
  return sheet_boxes.size() == 1 && sheet_boxes[0] == Vec<4>{0, 0, 1, 1} &&
         std::abs(scale - 1) > true_size_tolerance;
}

}  // namespace seamline
