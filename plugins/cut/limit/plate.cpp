#include "cut/limit/plate.h"

namespace seamline::cutting::limit {
namespace {

/// The stiffness of a bed under the plate, times the square of the area. It carries the plate where nothing
/// holds it, and is far too soft to matter elsewhere.
constexpr double bedding = 1;
/// Share of the mean node's area. A smaller node would cost the matrix its digits.
constexpr double least_area = 0.01;
/// So many sweeps share one pass over the matrix.
constexpr std::size_t batch = 4;

template <std::size_t N>
void subtract(double* __restrict row, std::size_t count, const double* __restrict columns, std::size_t stride,
              const std::array<double, batch>& factors) {
  for (std::size_t j = 0; j < count; ++j) {
    double sum = factors[0] * columns[j];
    for (std::size_t k = 1; k < N; ++k) sum += factors[k] * columns[k * stride + j];
    row[j] -= sum;
  }
}

constexpr std::array subtractions{subtract<1>, subtract<2>, subtract<3>, subtract<4>};

}  // namespace

Plate::Plate(const Cut& cut) : slot_(cut.graph().size(), none) {
  const PieceGraph& graph = cut.graph();
  // With the nodes in the order of their distance, most entries stay 0 for most of the first sweeps.
  std::vector<Index> free;
  ShortestPaths paths(graph.size());
  paths.add_source(0);
  paths.spread([&](Index node) {
    if (graph.kinds[node] != NodeKind::rim) slot_[node] = size_++;
    if (!cut.holds(node)) free.push_back(node);
    graph.step_from(node, paths);
  });
  load(graph);
  toggle(free);
}

void Plate::load(const PieceGraph& graph) {
  lower_.assign(row(size_ + 1), 0);
  // Adds the weighted square of a sum over nodes.
  using Terms = std::vector<std::pair<Index, double>>;
  const auto add_square = [&](const Terms& terms, double weight) {
    for (const auto& [a, x] : terms) {
      for (const auto& [b, y] : terms) {
        if (slot_[a] != none && slot_[b] <= slot_[a]) lower_[row(slot_[a]) + slot_[b]] += weight * x * y;
      }
    }
  };
  const double area = graph.area();
  const double least = least_area * area / graph.size();
  std::vector<Terms> laplacian(graph.size());
  for (const PieceGraph::Edge& edge : graph.edges) {
    for (const Index node : {edge.a, edge.b}) {
      const Terms terms{{node, edge.conductance}, {edge.other(node), -edge.conductance}};
      if (graph.kinds[node] == NodeKind::inner) {
        laplacian[node].insert(laplacian[node].end(), terms.begin(), terms.end());
      } else {  // A loop bends along each edge on its own.
        add_square(terms, 1 / std::max(least, std::abs(edge.conductance) * edge.span() * edge.span() / 2));
      }
    }
  }
  for (Index node = 0; node < graph.size(); ++node) {
    if (slot_[node] == none) continue;
    const double own = std::max(least, graph.areas[node]);
    add_square(laplacian[node], 1 / own);
    add_square({{node, 1}}, bedding * own / (area * area));
    lower_[row(size_) + slot_[node]] = graph.curvatures[node];
  }
}

double Plate::change(std::span<const Index> nodes) {
  const std::size_t n = nodes.size();
  scratch_.resize(row(n + 1) + n);
  double* scaled = &scratch_[row(n + 1)];
  for (std::size_t i = 0; i <= n; ++i) {  // L D L', with the load as the last row.
    double* own = &scratch_[row(i)];
    for (std::size_t j = 0; j <= i; ++j) {
      const double* other = &scratch_[row(j)];
      double sum = j == n ? 0 : at(i == n ? size_ : slot_[nodes[i]], slot_[nodes[j]]);
      for (std::size_t k = 0; k < j; ++k) sum -= scaled[k] * other[k];
      if (j < i) scaled[j] = sum;
      own[j] = j < i ? sum / other[j] : sum;
    }
  }
  work_ += static_cast<double>(n * n * (n + 30)) / 3;
  return -scratch_[row(n) + n];
}

void Plate::toggle(std::span<const Index> nodes) {
  for (std::size_t first = 0; first < nodes.size(); first += batch)
    sweep(nodes.subspan(first, std::min(batch, nodes.size() - first)));
}

// A sweep with the column c and the pivot d subtracts c c' / d, and then leaves c / |d| and -1 / d in their
// places.
void Plate::sweep(std::span<const Index> nodes) {
  const std::size_t stride = size_ + 1;
  const std::size_t count = nodes.size();
  scratch_.resize(2 * count * stride);
  std::array<double, batch> pivots{};
  double* columns = scratch_.data();
  double* results = columns + count * stride;
  for (std::size_t k = 0; k < count; ++k) {
    for (Index i = 0; i < stride; ++i) results[k * stride + i] = at(i, slot_[nodes[k]]);
  }
  for (std::size_t k = 0; k < count; ++k) {
    const Index slot = slot_[nodes[k]];
    double* column = columns + k * stride;
    std::copy_n(results + k * stride, stride, column);
    const double pivot = pivots[k] = column[slot];
    for (std::size_t other = 0; other < count; ++other) {
      double* result = results + other * stride;
      const double entry = result[slot];
      const double kept = other == k ? 0 : 1;
      const double factor = other == k ? 1 / std::abs(pivot) : -entry / pivot;
      for (std::size_t i = 0; i < stride; ++i) result[i] = kept * result[i] + factor * column[i];
      result[slot] = other == k ? -1 / pivot : entry / std::abs(pivot);
    }
  }
  for (std::size_t i = 0; i < stride; ++i) {
    std::array<double, batch> factors{};
    for (std::size_t k = 0; k < count; ++k) factors[k] = columns[k * stride + i] / pivots[k];
    if (factors == std::array<double, batch>{}) continue;
    subtractions[count - 1](&lower_[row(i)], i + 1, columns, stride, factors);
    work_ += static_cast<double>((count + 1) * i) / 2;
  }
  for (std::size_t k = 0; k < count; ++k) {
    const Index slot = slot_[nodes[k]];
    for (Index i = 0; i < stride; ++i)
      lower_[row(std::max(i, slot)) + std::min(i, slot)] = results[k * stride + i];
  }
}

}  // namespace seamline::cutting::limit
