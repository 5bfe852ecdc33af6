// The cuts that make a chart a disk.
//
// This is the greedy system of loops of Erickson and Whittlesey, "Greedy Optimal Homotopy and Homology
// Generators" (2005), grown from many roots at once. It then also joins the roots by a short tree.
#pragma once

#include <seamline/geometry/mesh/chart.hpp>

namespace seamline {

/// Without a boundary, or with just the slit of one edge that a third face on that edge leaves.
inline bool is_closed(const Chart& chart) {
  return chart.loops.empty() || (chart.loops.size() == 1 && chart.loops[0].size() < 3);
}

struct Root {
  Index vertex;
  /// A cone of more than a full turn. It should have two cuts, because at the end of one the piece overlaps.
  bool saddle = false;
};

/// Returns one side of each edge to cut. Afterwards the chart is one piece without handles, and its
/// outline holds the `roots` and all loops but those marked in `kept`. A kept hole that the cuts cannot
/// get round is opened, and loses its mark. A closed chart without roots is slit.
/// `variant` 0 gives the shortest cuts; other values pair the roots up in other ways. Lengths count
/// times the `prices` of the mesh's vertices, if there are any.
std::vector<Index> cut_graph(const Chart& chart, const Mesh& mesh, std::vector<Root> roots,
                             std::vector<bool>& kept, std::uint64_t variant = 0,
                             std::span<const double> prices = {});

}  // namespace seamline
