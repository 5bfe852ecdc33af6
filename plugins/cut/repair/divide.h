// Divides a flat piece that overlaps itself, is too large for the material, or would waste much of it.
#pragma once

#include "cut/repair/loop.h"

namespace seamline::cutting {

struct Faults {
  std::vector<FacePair> overlaps;  ///< Faces of the mesh.
  bool oversize = false;
  bool hollows = false;  ///< Whether they count.
  bool once = false;     ///< Make no more than one cut.
};

/// `uv` is per corner of the mesh, and `unit` the root of its area. Each cut runs from the outline to the
/// outline.
Cut divide(const Piece& piece, std::span<const Vec2> uv, double unit, const Faults& faults,
           const RepairSettings& settings);

/// Does that to all pieces, and the first time for their `hollows` too. It waits while a layout has more than
/// `highest_load`, since the cuts against strain will move the overlaps, but not if a piece is too large.
Step dividing(RepairLoop& loop, double highest_load = infinity, bool hollows = false);

}  // namespace seamline::cutting
