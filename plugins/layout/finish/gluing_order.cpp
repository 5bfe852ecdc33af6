#include "layout/finish/gluing_order.h"

#include <set>
#include <tuple>

#include <seamline/geometry/base/ties.hpp>
#include "layout/finish/material_folds.h"

namespace seamline {

std::vector<CutRun> in_gluing_order(const Mesh& mesh, const std::vector<CutRun>& runs) {
  const auto ends_of = [&](Index run) {
    return std::array{tail(mesh.triangles, runs[run].front()), head(mesh.triangles, runs[run].back())};
  };
  // The runs at each vertex. `none` is a boundary.
  std::vector<std::vector<Index>> open(mesh.positions.size());
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (mesh.twin[side] == none) open[tail(mesh.triangles, side)].push_back(none);
  }
  std::vector<double> flatness;
  for (Index run = 0; run < runs.size(); ++run) {
    double sum = 0;
    for (const Index side : runs[run]) sum += std::abs(material_bend(mesh, side).angle);
    flatness.push_back(tie_break(run) - sum / static_cast<double>(runs[run].size()));
    for (const Index end : ends_of(run)) open[end].push_back(run);
  }
  std::set<std::tuple<bool, double, Index>> queue;  // First those that need not wait.
  for (Index run = 0; run < runs.size(); ++run) queue.emplace(true, flatness[run], run);
  const auto advance = [&](const std::vector<Index>& at) {
    if (at.size() == 1 && at[0] != none && queue.erase({true, flatness[at[0]], at[0]}) > 0)
      queue.emplace(false, flatness[at[0]], at[0]);
  };
  std::for_each(open.begin(), open.end(), advance);

  std::vector<CutRun> ordered;
  while (!queue.empty()) {
    const Index run = std::get<2>(queue.extract(queue.begin()).value());
    const std::array<Index, 2> ends = ends_of(run);
    CutRun& own = ordered.emplace_back(runs[run]);
    if (open[ends[0]].size() > 1 && open[ends[1]].size() == 1) {  // Its other copy runs the other way.
      std::reverse(own.begin(), own.end());
      for (Index& side : own) side = mesh.twin[side];
    }
    for (const Index end : ends) {
      std::erase(open[end], run);
      advance(open[end]);
    }
  }
  return ordered;
}

}  // namespace seamline
