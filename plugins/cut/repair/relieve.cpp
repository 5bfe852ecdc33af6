#include "cut/repair/relieve.h"

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/solve/cholesky.hpp>

namespace seamline::cutting {
namespace {

/// A point in the middle of a clamped disk frees 16 pi (p / d) squared. One nearer to a side frees half of
/// that, and its dart about as much again.
constexpr double release = 50;
/// Of the square of its length: the area in which a dart ends the blame.
constexpr double relieved_area = 1.5;

/// With the rims held.
SymmetricMatrix laplacian_of(const PieceGraph& graph) {
  std::vector<std::tuple<Index, Index, double>> entries;
  std::vector<double> diagonal(graph.size());
  for (const PieceGraph::Edge& edge : graph.edges) {
    if (edge.a == edge.b) continue;
    diagonal[edge.a] += edge.conductance;
    diagonal[edge.b] += edge.conductance;
    if (graph.kinds[edge.a] != NodeKind::rim && graph.kinds[edge.b] != NodeKind::rim)
      entries.emplace_back(std::max(edge.a, edge.b), std::min(edge.a, edge.b), -edge.conductance);
  }
  for (Index node = 0; node < graph.size(); ++node)
    entries.emplace_back(node, node, graph.kinds[node] == NodeKind::rim ? 1 : (1 + 1e-10) * diagonal[node]);
  std::sort(entries.begin(), entries.end());
  SymmetricMatrix matrix{{0}, {}, {}};
  for (const auto& [column, row, value] : entries) {
    if (std::cmp_greater(matrix.row.size(), matrix.start.back()) && std::cmp_equal(matrix.row.back(), row)) {
      matrix.value.back() += value;
      continue;
    }
    matrix.row.push_back(static_cast<int>(row));
    matrix.value.push_back(value);
    if (row == column) matrix.start.push_back(static_cast<int>(matrix.row.size()));
  }
  return matrix;
}

/// One after another: p, the blame nearby, and the area nearby.
std::vector<double> solve_fields(const Piece& piece, const LayoutCheck& check) {
  const PieceGraph& graph = piece.graph;
  const std::size_t n = graph.size();
  const auto growth = [&](Index f) {
    const Stretch& s = check.strains.stretch[piece.chart.faces[f]];
    return std::clamp(std::log(s.larger * s.smaller), -4.0, 4.0);
  };
  double mean = 0;
  for (Index f = 0; f < piece.face_areas.size(); ++f) mean += piece.face_areas[f] * growth(f);
  mean /= graph.area();
  std::vector<double> fields(3 * n);
  for (Index f = 0; f < piece.face_areas.size(); ++f) {
    const Vec3 sources{piece.face_areas[f] * (growth(f) - mean), check.blame[piece.chart.faces[f]],
                       piece.face_areas[f]};
    for (Index corner = 3 * f; corner < 3 * f + 3; ++corner) {
      // What lies on the rim goes to the next corner.
      for (const Index own : {corner, next_side(corner), previous_side(corner)}) {
        if (graph.kinds[piece.node_at(own)] == NodeKind::rim) continue;
        for (std::size_t k = own == corner ? 0 : 1; k < 3; ++k)
          fields[k * n + piece.node_at(own)] += sources[k] / 3;
        break;
      }
    }
  }
  Cholesky(laplacian_of(graph)).solve(fields);
  return fields;
}

}  // namespace

std::vector<Dart> find_darts(const Piece& piece, const Reach& reach, const LayoutCheck& check, bool by_blame,
                             const std::vector<bool>& tips, double tip_price) {
  const PieceGraph& graph = piece.graph;
  const std::size_t n = graph.size();
  const std::vector<double> fields = solve_fields(piece, check);
  std::vector<double> prices(n, -1);
  const auto price_of = [&](Index tip) {
    std::vector<Index> way{tip};
    while (prices[way.back()] < 0 && reach.distance(reach.next(way.back())) > 0)
      way.push_back(reach.next(way.back()));
    double price = prices[way.back()];
    if (price < 0)
      price = tips[piece.vertex_of(reach.way(way.back()), reach.next(way.back()))] ? 0 : tip_price;
    for (const Index node : way) prices[node] = price;
    return price;
  };
  std::vector<Dart> all(n);
  for (Index node = 0; node < n; ++node) {
    const double d = reach.distance(node);
    if (d == 0) continue;
    // A seam that is tied to its other side is not clamped, so p over d alone would not vanish beside it.
    const double energy = release * std::pow(fields[node] / (d + tip_price / 2), 2);
    const double blamed = by_blame ? std::clamp(fields[n + node] / fields[2 * n + node], 0.0, 1.0) : 1;
    all[node] = {node, by_blame ? relieved_area * d * d * blamed : energy,
                 (1 + tie_break(node)) * energy * blamed / (d + price_of(node))};
  }
  std::vector<Dart> peaks;
  for (const Dart& dart : all) {
    if (!(dart.worth > 0)) continue;
    const auto steps = graph.steps(dart.tip);
    if (std::all_of(steps.begin(), steps.end(),
                    [&](const PieceGraph::Step& step) { return all[step.to].worth < dart.worth; }))
      peaks.push_back(dart);
  }
  return peaks;
}

}  // namespace seamline::cutting
