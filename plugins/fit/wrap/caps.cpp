#include "fit/wrap/caps.h"

namespace seamline::wrapping {
namespace {

/// The cotangent weight of an edge between equilateral faces.
constexpr double edge_weight = 0.577;
/// A rough solution serves.
constexpr int sweeps = 40;
constexpr double overrelaxation = 1.8;

}  // namespace

Cap deepest_cap(const Shell& shell) {
  // The Yamabe equation, with 0 on the lines.
  const Stars stars(shell);
  std::vector<double> loads(shell.positions.size());
  for (Index v = 0; v < loads.size(); ++v) {
    if (!stars.ring(v).empty()) loads[v] = defect_at(shell.positions, v, stars.ring(v)) / edge_weight;
  }
  std::vector<double> depths(loads.size());
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (Index v = 0; v < loads.size(); ++v) {
      if (stars.ring(v).empty()) continue;
      double sum = loads[v];
      for (const Index other : stars.ring(v)) sum += depths[other];
      depths[v] += overrelaxation * (sum / static_cast<double>(stars.ring(v).size()) - depths[v]);
    }
  }
  Cap cap;
  for (Index side = 0; side < shell.twin.size(); ++side) {
    if (depths[shell.from(side)] > cap.depth) cap = {side / 3, depths[shell.from(side)]};
  }
  return cap;
}

}  // namespace seamline::wrapping
