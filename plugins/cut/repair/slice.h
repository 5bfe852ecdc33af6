// Cuts a flat piece that is too wide for the material into long strips.
#pragma once

#include "cut/repair/cut.h"
#include "cut/repair/settings.h"

namespace seamline::cutting {

struct Slicing {
  Cut first;               ///< The middle one of the cuts. The others wait, as the halves will relax.
  double cost = infinity;  ///< Of all the cuts, with the prices of their pieces.
};

/// By parallel lines, in the direction that costs least. `uv` is per corner of the mesh, `unit` the root of
/// its area, and `width` what a strip may have. The piece's edges should be much shorter than that.
Slicing slice(const Piece& piece, std::span<const Vec2> uv, double unit, double width,
              const RepairSettings& settings);

}  // namespace seamline::cutting
