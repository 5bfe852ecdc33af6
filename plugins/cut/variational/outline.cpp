#include "cut/variational/outline.h"

namespace seamline::variational {
namespace {

/// A length, over a face's size. A shorter stretch counts as this long, to keep the system well conditioned.
constexpr double shortest_stretch = 1e-6;

/// Solves a positive definite system in which `couplings[i]`, negated, joins unknown i to the next, and the
/// last to the first. `values` are the right side, and then the solution.
void solve_ring(std::vector<double> diagonal, const std::vector<double>& couplings,
                std::vector<double>& values) {
  const std::size_t last = values.size() - 1;
  std::vector<double> to_last(last);
  to_last.front() += couplings[last];
  to_last.back() += couplings[last - 1];
  for (std::size_t i = 0; i < last; ++i) {
    if (i + 1 < last) {
      const double factor = couplings[i] / diagonal[i];
      diagonal[i + 1] -= factor * couplings[i];
      to_last[i + 1] += factor * to_last[i];
      values[i + 1] += factor * values[i];
    }
    diagonal[last] -= to_last[i] * to_last[i] / diagonal[i];
    values[last] += to_last[i] * values[i] / diagonal[i];
  }
  values[last] /= diagonal[last];
  for (std::size_t i = last; i-- > 0;)
    values[i] = (values[i] + to_last[i] * values[last] + (i + 1 < last ? couplings[i] * values[i + 1] : 0)) /
                diagonal[i];
}

}  // namespace

std::vector<double> per_length(const Domain& domain, const Partition& cut,
                               std::span<const double> integrals) {
  std::vector<double> result(cut.points.size());
  std::vector<bool> seen(result.size());
  const auto follow = [&](Index first) {
    std::vector<Index> chain;
    for (Index i = first; i != none && !seen[i]; i = cut.points[i].next) {
      seen[i] = true;
      chain.push_back(i);
    }
    const std::size_t n = chain.size();
    std::vector<double> diagonal(n);
    std::vector<double> couplings(n);
    std::vector<double> values(n);
    for (std::size_t i = 0; i < n; ++i) {
      const CutPoint& point = cut.points[chain[i]];
      values[i] = integrals[chain[i]];
      if (point.next == none) continue;
      const double size = domain.sizes[point.face];
      const double length = std::max(point.length, shortest_stretch * size);
      couplings[i] = size * size / (4 * length);
      for (const std::size_t end : {i, (i + 1) % n}) diagonal[end] += length / 2 + couplings[i];
    }
    solve_ring(std::move(diagonal), couplings, values);
    for (std::size_t i = 0; i < n; ++i) result[chain[i]] = values[i];
  };
  for (const bool open : {true, false}) {
    for (Index i = 0; i < seen.size(); ++i) {
      if (!seen[i] && (!open || cut.points[i].previous == none)) follow(i);
    }
  }
  return result;
}

}  // namespace seamline::variational
