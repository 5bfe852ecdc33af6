// Darts against the strain that a flattening has really left.
//
// The change of area is the Laplacian of the stress function p of plate.h, so one solve gives p on the mesh
// itself. To hold a plate at a distance d from its rim frees an energy in proportion to (p / d) squared.
#pragma once

#include "cut/repair/check.h"
#include "cut/repair/cut.h"

namespace seamline::cutting {

struct Dart {
  Index tip = none;  ///< A node.
  double gain = 0;   ///< Estimated: in strain energy, or in blamed area if that is what counts.
  double worth = 0;  ///< For its length.
};

/// The tips that are better than all their neighbours. `tips` marks the mesh's vertices at which a seam ends.
std::vector<Dart> find_darts(const Piece& piece, const Reach& reach, const LayoutCheck& check, bool by_blame,
                             const std::vector<bool>& tips, double tip_price);

}  // namespace seamline::cutting
