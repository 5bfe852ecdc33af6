#include "fit/wrap/shell/defect.h"

#include <seamline/geometry/base/parallel.hpp>

namespace seamline::wrapping {
namespace {

constexpr int most_halvings = 6;
/// The least area of a vertex, over its size squared. Less would make its row drown all others.
constexpr double least_vertex_area = 0.1;

}  // namespace

void add_defects(const Shell& shell, const Stars& stars, std::span<const double> areas, double weight,
                 Rows& rows) {
  const std::vector<Vec3>& x = shell.positions;
  std::vector<Vec3> edges, normals;
  for (Index v = 0; v < x.size(); ++v) {
    const auto ring = stars.ring(v);
    if (ring.empty()) continue;
    edges.clear();
    normals.clear();
    for (const Index other : ring) edges.push_back(x[other] - x[v]);
    for (std::size_t k = 0; k < ring.size(); ++k)
      normals.push_back(unit_or_zero(cross(edges[k], edges[k + 1 < ring.size() ? k + 1 : 0])));
    Vec3 sum{};
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const double square = dot(edges[k], edges[k]);
      const Vec3 by = (square > 0 ? 1 / square : 0) *
                      cross(normals[k] - normals[k > 0 ? k - 1 : ring.size() - 1], edges[k]);
      rows.slope(ring[k], by);
      sum += by;
    }
    rows.slope(v, -1.0 * sum);
    rows.close(defect_at(x, v, ring),
               weight / std::max(areas[v], least_vertex_area * shell.size[v] * shell.size[v]));
  }
}

double search_line(const Shell& shell, const Stars& stars, const Rows& rows, std::span<const Vec3> step) {
  const auto inner = parallel_select<Index>(step.size(), [&](Index v) { return !stars.ring(v).empty(); });
  double linear = 0;
  double quadratic = 0;
  for (std::size_t row = inner.size(); row < rows.size(); ++row) {
    const double change = rows.change(row, step);
    linear += 2 * rows[row].weight * rows[row].residual * change;
    quadratic += rows[row].weight * change * change;
  }
  double share = 1;
  for (int halvings = 0; halvings < most_halvings; ++halvings, share /= 2) {
    const std::vector<Vec3> trial = moved(shell.positions, step, share);
    double rise = share * (linear + share * quadratic);
    for (std::size_t row = 0; row < inner.size(); ++row) {
      const double defect = defect_at(trial, inner[row], stars.ring(inner[row]));
      rise += rows[row].weight * (defect * defect - rows[row].residual * rows[row].residual);
    }
    if (rise < 0) return share;
  }
  return 0;
}

std::pair<double, Index> worst_defect(const Shell& shell) {
  return largest_of(shell, defects_of(shell, Stars(shell)));
}

}  // namespace seamline::wrapping
