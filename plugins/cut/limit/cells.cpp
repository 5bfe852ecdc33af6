#include "cut/limit/cells.h"

#include <tuple>

#include <seamline/geometry/base/ties.hpp>
#include <utility>
#include "cut/limit/tighten.h"

namespace seamline::cutting::limit {
namespace {

/// A cell's area, over the square of the least distance between centres.
constexpr double cell_area = 1.35;
/// Where curvature is far above its mean, cells are up to this many times as dense.
constexpr double densest = 5;
/// A search from a centre ends at this many radii, where a later centre is nearer anyway.
constexpr double search_radii = 1.2;
/// The angle defect from which a cut through a cell has to meet its very centre.
constexpr double sharp = 0.15;

/// Loops first, and then by curvature, so that corners become centres.
std::vector<Index> in_order_of_choice(const PieceGraph& graph) {
  std::vector<std::pair<double, Index>> ranked;
  for (Index node = 0; node < graph.size(); ++node) {
    const double rank = graph.kinds[node] == NodeKind::inner ? std::abs(graph.curvatures[node])
                                                             : 100.0 * static_cast<int>(graph.kinds[node]);
    ranked.emplace_back(-rank - tie_break(node), node);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<Index> order;
  for (const auto& entry : ranked) order.push_back(entry.second);
  return order;
}

std::optional<PieceGraph> without_prices(const PieceGraph& graph) {
  if (std::ranges::all_of(graph.edges, [](const PieceGraph::Edge& edge) { return edge.price == 1; }))
    return std::nullopt;
  PieceGraph plain = graph;
  for (PieceGraph::Edge& edge : plain.edges) edge.length /= std::exchange(edge.price, 1);
  plain.link();
  return plain;
}

}  // namespace

Cells::Cells(const PieceGraph& fine, Index count)
    : priced_(fine),
      plain_(without_prices(fine)),
      fine_(plain_ ? *plain_ : fine),
      paths_(fine.size()),
      cell_of_(fine.size()) {
  const std::vector<Index> order = in_order_of_choice(fine);
  if (fine.size() <= count) {
    choose_centres(order, std::vector<double>(fine.size()));
  } else {
    const double area = fine.area();
    std::vector<double> radii(fine.size(), std::sqrt(area / (cell_area * count)));
    choose_centres(order, radii);
    double curvature = tie;
    for (Index c = 0; c < graph_.size(); ++c)
      curvature += graph_.kinds[c] == NodeKind::inner ? std::abs(graph_.curvatures[c]) : 0;
    std::vector<double> densities(graph_.size(), 1);
    double weight = 0;
    for (Index c = 0; c < graph_.size(); ++c) {
      if (graph_.kinds[c] == NodeKind::inner)
        densities[c] =
            std::min(densest, 1 + std::abs(graph_.curvatures[c]) / graph_.areas[c] * area / curvature);
      weight += densities[c] * graph_.areas[c];
    }
    const double miss = std::max(1.0, static_cast<double>(graph_.size()) / count);  // Thin parts have more.
    for (Index node = 0; node < fine.size(); ++node)
      radii[node] *= std::sqrt(miss * weight / area / densities[cell_of_[node]]);
    choose_centres(order, radii);
    const auto free_cells = [&] {
      return graph_.size() - std::count(graph_.kinds.begin(), graph_.kinds.end(), NodeKind::rim);
    };
    while (2 * free_cells() > 3 * std::int64_t{count}) {
      for (double& radius : radii) radius *= std::sqrt(static_cast<double>(free_cells()) / count);
      choose_centres(order, radii);
    }
  }
  connect();
}

void Cells::choose_centres(std::span<const Index> order, std::span<const double> radii) {
  paths_.clear();
  centres_.clear();
  for (const Index centre : order) {
    if (fine_.kinds[centre] != NodeKind::rim && paths_.distance(centre) < radii[centre]) continue;
    centres_.push_back(centre);
    paths_.add_source(centre);
    paths_.spread([&](Index node) {
      if (paths_.distance(node) < search_radii * radii[node]) fine_.step_from(node, paths_);
    });
  }
  paths_.clear();
  for (Index c = 0; c < centres_.size(); ++c) {
    cell_of_[centres_[c]] = c;
    paths_.add_source(centres_[c]);
  }
  paths_.spread([&](Index node) {
    if (paths_.previous(node) != none) cell_of_[node] = cell_of_[paths_.previous(node)];
    fine_.step_from(node, paths_);
  });
  sum_up();
}

void Cells::sum_up() {
  graph_.kinds.clear();
  for (const Index centre : centres_) graph_.kinds.push_back(fine_.kinds[centre]);
  graph_.areas.assign(graph_.size(), 0);
  graph_.curvatures.assign(graph_.size(), 0);
  for (Index node = 0; node < fine_.size(); ++node) {
    graph_.areas[cell_of_[node]] += fine_.areas[node];
    graph_.curvatures[cell_of_[node]] += fine_.curvatures[node];
  }
}

void Cells::connect() {
  const auto class_to_centre = [&](Index node) {
    std::uint64_t sum = 0;
    for (; paths_.edge(node) != none; node = paths_.previous(node))
      sum ^= fine_.edges[paths_.edge(node)].homology_class;
    return sum;
  };
  std::vector<std::tuple<Index, Index, bool, double, Index>> borders;
  for (Index e = 0; e < fine_.edges.size(); ++e) {
    const auto [low, high] = std::minmax(cell_of_[fine_.edges[e].a], cell_of_[fine_.edges[e].b]);
    if (low != high)
      borders.emplace_back(low, high, fine_.edges[e].locked, fine_.length_through(paths_, e), e);
  }
  std::sort(borders.begin(), borders.end());
  for (const auto& [a, b, locked, length, e] : borders) {
    const PieceGraph::Edge& edge = fine_.edges[e];
    if (graph_.edges.empty() || graph_.edges.back().a != a || graph_.edges.back().b != b) {
      graph_.edges.push_back(
          {a, b, length, 0, class_to_centre(edge.a) ^ edge.homology_class ^ class_to_centre(edge.b), locked});
      crossings_.push_back(e);
    }
    graph_.edges.back().conductance += edge.conductance * edge.length / graph_.edges.back().length;
  }
  graph_.link();
  if (graph_.size() < fine_.size()) level_conductances();
  if (plain_) add_prices();
}

void Cells::add_prices() {
  for (Index e = 0; e < graph_.edges.size(); ++e) {
    const PieceGraph::Edge& crossing = priced_.edges[crossings_[e]];
    double cost = crossing.length;
    for (Index node : {crossing.a, crossing.b}) {
      for (; paths_.edge(node) != none; node = paths_.previous(node))
        cost += priced_.edges[paths_.edge(node)].length;
    }
    PieceGraph::Edge& edge = graph_.edges[e];
    if (edge.length > 0) edge.price = cost / std::exchange(edge.length, cost);
  }
  graph_.link();
}

// A border of fine edges is longer than the true one, the more so the thinner the faces. In the plane, the
// conductances times the squared lengths sum to 4 times a cell's area.
void Cells::level_conductances() {
  std::vector<double> sums(graph_.size());
  for (PieceGraph::Edge& edge : graph_.edges) {
    edge.conductance = std::max(edge.conductance, tie);
    for (const Index c : {edge.a, edge.b}) sums[c] += edge.conductance * edge.length * edge.length;
  }
  for (PieceGraph::Edge& edge : graph_.edges) {
    Vec2 ratio{};
    for (const Index c : {edge.a, edge.b}) {
      if (graph_.kinds[c] == NodeKind::inner) ratio += Vec2{4 * graph_.areas[c], sums[c]};
    }
    if (ratio[1] > 0) edge.conductance *= ratio[0] / ratio[1];
  }
}

Cut Cells::refined(const Cut& coarse) const {
  Cut cut(priced_);
  for (const Index e : coarse.edges()) cut.add_through(paths_, crossings_[e]);
  std::vector<bool> pinned(fine_.size());
  for (Index c = 0; c < graph_.size(); ++c)
    pinned[centres_[c]] = coarse.is_tip(c) || std::abs(fine_.curvatures[centres_[c]]) > sharp;
  tighten(cut, cell_of_, pinned);
  return cut;
}

}  // namespace seamline::cutting::limit
