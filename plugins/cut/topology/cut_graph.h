// The cuts that make a chart a disk.
//
// This is the greedy system of loops of Erickson and Whittlesey, "Greedy Optimal Homotopy and Homology
// Generators" (2005), grown from many roots at once. It then also joins the roots by a short tree.
#pragma once

#include "geometry/chart.h"

namespace seamline {

/// Returns one side of each edge to cut. Afterwards the chart is one piece without handles, and its
/// outline holds the `roots`, which are vertices, and all loops but those marked in `kept`. A kept hole
/// that the cuts cannot get round is opened, and loses its mark. A closed chart without roots is slit.
std::vector<Index> cut_graph(const Chart& chart, const Mesh& mesh, std::vector<Index> roots, std::vector<bool>& kept);

}  // namespace seamline
