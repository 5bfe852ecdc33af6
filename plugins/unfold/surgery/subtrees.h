// Spanning subtrees by the minimum-perimeter weight, cut until they lie flat without overlap: Sec. 4 of the
// paper that surgery.h cites, after Straub and Prautzsch, "Creating Optimized Cut-Out Sheets for Paper Models
// from Meshes", 2005.
#pragma once

#include "unfold/surgery/quilt.h"

namespace seamline {

/// The lower side of each edge that may be joined: those in polygons, then flat ones, then bent ones. Within
/// a kind the weight (lmax - l) / (lmax - lmin) ascends, so the longest come first.
std::vector<Index> edges_by_weight(const Hinges& hinges);

struct Subtrees {
  Quilt quilt;
  std::size_t overlaps = 0;  ///< Pairs of faces before cutting. Each face counts only its first few.
  std::size_t cuts = 0;      ///< That resolved them.
};

/// Joins `edges` in their order where they close no cycle, and leaves out the bent ones in the last
/// `cut_share` of them. Then cuts the bent fold on the most paths between overlapping faces until none
/// overlap, and takes back the cuts that later ones made needless. A share of 0 gives the minimum spanning
/// tree.
Subtrees spanning_subtrees(const Hinges& hinges, std::span<const Index> edges, double cut_share,
                           const Poll& poll);

}  // namespace seamline
