// Seams that a layout may do without: darts, and runs between two pieces.
#pragma once

#include <seamline/geometry/paths/polylines.hpp>
#include <seamline/geometry/shape/symmetry.hpp>
#include "cut/repair/check.h"

namespace seamline::cutting {

struct Closing {
  std::vector<Chain> chains;  ///< One, and its images.
  Vec3 middle{};
  double misfit = 0;    ///< How far apart the two sides lie at best, over their length.
  bool sliver = false;  ///< One of its pieces is too small.
};

/// Those at slivers first, the longest of them foremost, and then those that fit best. `kept` marks the sides
/// that must stay cut, and may be empty.
std::vector<Closing> find_closings(const Mesh& mesh, std::span<const std::uint8_t> seam,
                                   std::span<const std::uint8_t> kept, std::span<const Vec2> uv,
                                   const LayoutCheck& check, std::span<const Motion> symmetry,
                                   bool is_for_sewing);

}  // namespace seamline::cutting
