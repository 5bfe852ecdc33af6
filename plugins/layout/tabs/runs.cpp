#include "layout/tabs/runs.h"

#include <set>
#include <tuple>

#include <seamline/geometry/base/ties.hpp>
#include "layout/sheets/joins.h"
#include "layout/sheets/material_folds.h"

namespace seamline {

std::vector<CutRun> find_runs(const CutNet& net) {
  const std::vector<Index> next = next_on_loops(net.loops, net.uv.size());
  const auto goes_on = [&](Index side) {
    return net.is_glued(side) && net.is_glued(next[side]) && next[side] != net.partner(side) &&
           next[net.partner(next[side])] == net.partner(side);
  };
  std::vector<CutRun> runs;
  std::vector<bool> taken(next.size());
  for (std::vector<Index> loop : net.loops) {
    const auto last = std::find_if_not(loop.begin(), loop.end(), goes_on);
    if (last != loop.end()) std::rotate(loop.begin(), last + 1, loop.end());
    for (std::size_t i = 0; i < loop.size(); ++i) {
      if (!net.is_glued(loop[i]) || taken[net.partner(loop[i])]) continue;
      if (i == 0 || !goes_on(loop[i - 1])) runs.emplace_back();
      runs.back().sides.push_back(loop[i]);
      taken[loop[i]] = true;
    }
  }
  return runs;
}

std::vector<CutRun> in_gluing_order(const CutNet& net, const std::vector<CutRun>& runs) {
  const Mesh& mesh = net.mesh;
  const auto ends_of = [&](Index run) {
    return std::array{tail(mesh.triangles, runs[run].sides.front()),
                      head(mesh.triangles, net.last[runs[run].sides.back()])};
  };
  std::vector<std::vector<Index>> open(
      mesh.positions.size());  // The runs at each vertex. `none` is a boundary.
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (mesh.twin[side] == none) open[tail(mesh.triangles, side)].push_back(none);
  }
  std::vector<double> flatness;
  for (Index run = 0; run < runs.size(); ++run) {
    double sum = 0;
    for (const Index side : runs[run].sides) sum += std::abs(material_bend(mesh, side));
    flatness.push_back(tie_break(run) - sum / static_cast<double>(runs[run].sides.size()));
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
    own.backwards = open[ends[0]].size() > 1 && open[ends[1]].size() == 1;
    if (own.backwards) std::reverse(own.sides.begin(), own.sides.end());
    for (const Index end : ends) {
      std::erase(open[end], run);
      advance(open[end]);
    }
  }
  return ordered;
}

}  // namespace seamline
