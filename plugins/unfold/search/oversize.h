// Flat polygons that are larger than the page.
#pragma once

#include <seamline/surface.hpp>

#include "unfold/net/hinges.h"

namespace seamline {

struct PageTiles {
  std::vector<Index> oversize;  ///< A face of each flat region that is divided.
  Remesh mesh;                  ///< The same surface. Empty if no region is.
  std::vector<Index> tile;      ///< Per face, new or old: the polygon that it belongs to now.
};

/// Where a flat polygon does not fit into `room`, divides the flat region around it by straight lines into
/// tiles of equal size that do.
PageTiles tile_to_fit(const Hinges& hinges, const Vec2& room);

}  // namespace seamline
