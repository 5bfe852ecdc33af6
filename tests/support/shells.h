// For the tests of fit.wrap's parts.
#pragma once

#include <seamline/geometry/base/random.hpp>
#include "fit/wrap/shell/rows.h"
#include "fit/wrap/shell/target.h"
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline::wrapping {

/// Its edges are as long as they should be, on average, and its seams part the faces that `side_of` tells
/// apart.
inline Shell shell_from(
    const shapes::Model& model,
    const std::function<int(const Vec3&)>& side_of = [](const Vec3&) { return 0; }) {
  const Mesh mesh = model.mesh();
  std::vector<std::uint8_t> seam(mesh.twin.size());
  double total = 0;
  for (Index side = 0; side < seam.size(); ++side) {
    total += mesh.length(side);
    if (mesh.twin[side] != none)
      seam[side] = side_of(mesh.centre(side / 3)) != side_of(mesh.centre(mesh.twin[side] / 3));
  }
  Shell shell = shell_of({mesh, seam}, {}, 1);
  std::ranges::fill(shell.size, total / static_cast<double>(seam.size()));
  return shell;
}

inline std::vector<Vec3> gradient_of(const Rows& rows, std::size_t vertex_count) {
  std::vector<Vec3> sums(vertex_count);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const Slope& s : rows.slopes(row))
      sums[s.vertex] += 2 * rows[row].weight * rows[row].residual * s.by;
  }
  return sums;
}

/// How far the energy's slope in a random direction is from central differences, relative to the gradient.
inline double gradient_error(std::vector<Vec3>& points, const std::function<void(Rows&)>& term,
                             unsigned seed) {
  const std::vector<Vec3> start = points;
  const std::vector<Vec3> way =
      shapes::shaken({std::vector<Vec3>(points.size())}, seed + 1, {1, 1, 1}).positions;
  const auto rows_at = [&](double share) {
    points = moved(start, way, share);
    Rows rows;
    term(rows);
    return rows;
  };
  constexpr double step = 1e-6;
  double error = (rows_at(step).energy() - rows_at(-step).energy()) / (2 * step);
  const std::vector<Vec3> gradient = gradient_of(rows_at(0), points.size());
  double square = 0;
  for (std::size_t v = 0; v < points.size(); ++v) {
    error -= dot(gradient[v], way[v]);
    square += dot(gradient[v], gradient[v]);
  }
  return std::abs(error) / std::sqrt(square);
}

}  // namespace seamline::wrapping
