#include "fit/wrap/nets/labelling.h"

#include "common/min_cut.h"

namespace seamline::wrapping {

Labelling::Labelling(const Shell& shell, double far)
    : of(shell.triangles.size(), none), distance(of.size(), far), twin_(shell.twin), node_(of.size(), none) {
  const Mesh mesh = shell.mesh();
  for (Index face = 0; face < of.size(); ++face) areas_.push_back(mesh.area(face));
  for (Index side = 0; side < twin_.size(); ++side)
    lengths_.push_back(shell.line[side] == none ? mesh.length(side) : 0);
}

bool Labelling::expand(Index label, std::span<const Gap> gaps, double price) {
  std::vector<Gap> open;
  std::copy_if(gaps.begin(), gaps.end(), std::back_inserter(open),
               [&](const Gap& g) { return of[g.face] != label; });
  for (Index i = 0; i < open.size(); ++i) node_[open[i].face] = i;
  std::vector<double> costs(open.size());  // The change of energy if a face takes the label.
  std::vector<Coupling> couplings;
  for (Index i = 0; i < open.size(); ++i) {
    const Index face = open[i].face;
    costs[i] = areas_[face] * (open[i].distance - distance[face]);
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      if (lengths_[side] == 0) continue;
      const Index other = twin_[side] / 3;
      const double border = price * lengths_[side];
      const double now = of[other] != of[face] ? border : 0;
      if (node_[other] == none) {
        costs[i] += (of[other] != label ? border : 0) - now;
        continue;
      }
      // A border that is there already goes only if both faces change.
      costs[i] -= now / 2;
      if (face < other) couplings.push_back({i, node_[other], border - now / 2});
    }
  }
  for (const Gap& gap : open) node_[gap.face] = none;
  const std::vector<Index> taken = cheapest_set(costs, couplings);
  for (const Index i : taken) {
    of[open[i].face] = label;
    distance[open[i].face] = open[i].distance;
  }
  return !taken.empty();
}

void Labelling::minimize(std::span<const std::vector<Gap>> labels, double price, int sweeps) {
  for (bool changed = true; changed && sweeps > 0; --sweeps) {
    changed = false;
    for (Index label = 0; label < labels.size(); ++label)
      changed = expand(label, labels[label], price) || changed;
  }
}

}  // namespace seamline::wrapping
