#include "fit/wrap/nets/labelling.h"

#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <numeric>

namespace seamline::wrapping {
namespace {

/// What it costs to take just one of two items.
struct Coupling {
  Index first;
  Index second;
  double cost;
};

/// The smallest set of items for which the sum of their `costs` and of the couplings that it breaks is least.
std::vector<Index> cheapest_set(std::span<const double> costs, std::span<const Coupling> couplings) {
  if (std::none_of(costs.begin(), costs.end(), [](double cost) { return cost < 0; })) return {};
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                   boost::no_property, Index, Index>;
  const auto source = static_cast<Index>(costs.size());
  const Index sink = source + 1;
  const auto each_pair = [&](const auto& visit) {
    for (const Coupling& c : couplings) visit(c.first, c.second, c.cost, c.cost);
    for (Index i = 0; i < source; ++i)
      costs[i] < 0 ? visit(source, i, -costs[i], 0) : visit(i, sink, costs[i], 0);
  };
  std::vector<Index> next(sink + 2);
  each_pair([&](Index a, Index b, double /*forth*/, double /*back*/) {
    ++next[a + 1];
    ++next[b + 1];
  });
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<std::pair<Index, Index>> arcs(next.back());
  std::vector<double> capacities(arcs.size());
  std::vector<Graph::edge_descriptor> reverses(arcs.size());
  each_pair([&](Index a, Index b, double forth, double back) {
    const Index there = next[a]++;
    const Index home = next[b]++;
    arcs[there] = {a, b};
    arcs[home] = {b, a};
    capacities[there] = forth;
    capacities[home] = back;
    reverses[there] = {b, home};
    reverses[home] = {a, there};
  });
  const Graph graph(boost::edges_are_sorted, arcs.begin(), arcs.end(), sink + 1,
                    static_cast<Index>(arcs.size()));
  const auto on_arcs = [&](auto& values) {
    return boost::make_iterator_property_map(values.data(), get(boost::edge_index, graph));
  };
  std::vector<double> residuals(arcs.size());
  std::vector<boost::default_color_type> colours(sink + 1);
  const auto nodes = get(boost::vertex_index, graph);
  boost::boykov_kolmogorov_max_flow(graph, on_arcs(capacities), on_arcs(residuals), on_arcs(reverses),
                                    boost::make_iterator_property_map(colours.data(), nodes), nodes, source,
                                    sink);
  std::vector<Index> taken;
  for (Index i = 0; i < source; ++i) {
    if (colours[i] == boost::black_color) taken.push_back(i);
  }
  return taken;
}

}  // namespace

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
