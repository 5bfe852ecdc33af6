#pragma once

#include <seamline/geometry/vec.hpp>

namespace seamline::isometric {

/// A term of the energy that depends on one length between a few vertices, to second order in that length.
struct Link {
  std::array<Index, 4> vertices;  ///< They may repeat.
  std::array<Vec2, 4> slopes;     ///< The length's gradient.
  double value;
  double force;
  double stiffness;
};

}  // namespace seamline::isometric
