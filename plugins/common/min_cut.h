// A minimum cut, for plugins that link Boost's headers.
#pragma once

#include <algorithm>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <numeric>
#include <seamline/types.hpp>
#include <span>
#include <vector>

namespace seamline {

/// What it costs to take just one of two items.
struct Coupling {
  Index first;
  Index second;
  double cost;
};

/// The smallest set of items for which the sum of their `costs` and of the couplings that it breaks is least.
inline std::vector<Index> cheapest_set(std::span<const double> costs, std::span<const Coupling> couplings) {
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

}  // namespace seamline
