// Flat polygons that are larger than the page.
#pragma once

#include <seamline/surface.hpp>

#include "common/exact_fit.h"
#include "unfold/net/hinges.h"

namespace seamline {

/// What fits this share of the room fits all of it whatever the rounding.
inline constexpr double safe_share = 1 - cutting_fit_tolerance / 4;

struct PageTiles {
  std::vector<Index> oversize;  ///< A face of each flat region that is divided.
  Remesh mesh;                  ///< The same surface. Empty if no region is.
  std::vector<Index> tile;      ///< Per face, new or old: the polygon that it belongs to now.
};

/// Where a flat polygon does not fit into `room`, divides the flat region around it by straight lines into
/// tiles of equal size that do. It spares the faces that have a piece in `settled`, which may be empty.
PageTiles tile_to_fit(const Hinges& hinges, const Vec2& room, std::span<const Index> settled = {});

}  // namespace seamline
