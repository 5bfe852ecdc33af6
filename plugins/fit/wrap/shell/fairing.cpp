#include "fit/wrap/shell/fairing.h"

#include <seamline/geometry/mesh/folds.hpp>

namespace seamline::wrapping {
namespace {

/// Share of the surrounding curvature that a line should have. The rest is plain bending energy, which
/// settles the shape.
constexpr double kept_line_curvature = 0.9;
constexpr int surrounding_passes = 4;
/// Patches that meet more sharply are about to pass through each other.
constexpr double sharpest_seam = 115 * pi / 180;
/// The weights on folds inside a patch and at a seam, over that on smoothness. They grow with the excess, up
/// to this angle.
constexpr Vec2 fold_weights{30, 3};
constexpr double most_fold_excess = 0.5;
/// A face is thin if twice its area is less than this many squared edges.
constexpr double thin_face = 0.4;

}  // namespace

void add_seam_fairing(const Shell& shell, const Stars& stars, double reach, Rows& rows) {
  const std::vector<Vec3>& x = shell.positions;
  std::vector<Vec3> curvature(x.size());
  std::vector<Vec2> factors(x.size());
  for (Index v = 0; v < x.size(); ++v) {
    if (!stars.on_curve(v)) continue;
    const auto [a, b] = stars.along[v];
    const double least = 0.1 * shell.size[v];
    const Vec2 lengths{std::max(norm(x[a] - x[v]), least), std::max(norm(x[b] - x[v]), least)};
    factors[v] = (2 / (lengths[0] + lengths[1])) * Vec2{1 / lengths[0], 1 / lengths[1]};
    curvature[v] = factors[v][0] * (x[a] - x[v]) + factors[v][1] * (x[b] - x[v]);
  }
  std::vector<Vec3> around = curvature;
  for (int pass = 0; pass < surrounding_passes; ++pass) {
    const std::vector<Vec3> old = around;
    for (Index v = 0; v < x.size(); ++v) {
      if (!stars.on_curve(v)) continue;
      for (const Index other : stars.along[v]) {
        if (stars.on_curve(other)) around[v] += 0.25 * (old[other] - old[v]);
      }
    }
  }
  for (Index v = 0; v < x.size(); ++v) {
    if (!stars.on_curve(v)) continue;
    const auto [a, b] = stars.along[v];
    if (x[a] == x[b]) continue;
    for (const Vec3& axis : across(unit(x[b] - x[a]))) {
      rows.slope(a, factors[v][0] * axis);
      rows.slope(b, factors[v][1] * axis);
      rows.slope(v, -(factors[v][0] + factors[v][1]) * axis);
      rows.close(dot(axis, curvature[v] - kept_line_curvature * around[v]),
                 shell.size[v] * shell.size[v] * fourth(reach * shell.size[v]));
    }
  }
}

void add_tension(const Shell& shell, double price, Rows& rows) {
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.line[side] != free_seam || !shell.leads(side)) continue;
    const Vec3 edge = shell.positions[shell.to(side)] - shell.positions[shell.from(side)];
    const double weight = price / (2 * std::max(norm(edge), 0.1 * shell.size[shell.from(side)]));
    add_vector(shell.positions, {{{shell.to(side), 1}, {shell.from(side), -1}}}, {}, weight, rows);
  }
}

void add_bend_slopes(const Shell& shell, Index side, Rows& rows) {
  const Mesh mesh = shell.mesh();
  for (const Index own : {side, shell.twin[side]}) {
    const Vec3 edge = mesh.corner(next_side(own)) - mesh.corner(own);
    const Vec3 normal = mesh.normal(own / 3);
    if (normal == Vec3{}) continue;
    const Vec3 by = (-norm(edge) / dot(normal, normal)) * normal;
    const double along = dot(mesh.corner(previous_side(own)) - mesh.corner(own), edge) / dot(edge, edge);
    rows.slope(shell.from(previous_side(own)), by);
    rows.slope(shell.from(own), (along - 1) * by);
    rows.slope(shell.to(own), -along * by);
  }
}

void add_brakes(const Shell& shell, const Stars& stars, std::span<const double> weights, Rows& rows) {
  for (Index side = 0; side < shell.line.size(); ++side) {
    const Index a = shell.from(side);
    const Index b = shell.to(side);
    if (!shell.leads(side) || stars.degree[a] + stars.degree[b] == 0) continue;
    const Vec3 way = unit_or_zero(shell.positions[b] - shell.positions[a]);
    rows.slope(a, -1.0 * way);
    rows.slope(b, way);
    rows.close(0, 0, std::max(weights[a], weights[b]) * shell.size[a] * shell.size[b]);
  }
  const Mesh mesh = shell.mesh();
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const auto [a, b, c] = mesh.triangles[face];
    const Vec3 normal = mesh.normal(face);
    const double thin = thin_face * shell.size[a] * shell.size[a];
    if (dot(normal, normal) >= thin * thin || normal == Vec3{}) continue;
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {  // The slopes of the area's logarithm.
      const Vec3 edge = mesh.corner(next_side(side)) - mesh.corner(side);
      rows.slope(shell.from(previous_side(side)),
                 (1 / std::max(dot(normal, normal), 1e-4 * thin * thin)) * cross(normal, edge));
    }
    rows.close(0, 0, std::max({weights[a], weights[b], weights[c]}) * fourth(shell.size[a]));
  }
}

void add_fold_limits(const Shell& shell, double sharpest, double reach, Rows& rows) {
  const Mesh mesh = shell.mesh();
  std::vector<Vec3> normals(mesh.triangles.size());
  for (Index face = 0; face < normals.size(); ++face) normals[face] = unit_or_zero(mesh.normal(face));
  const Vec2 limits{sharpest, sharpest_seam};
  const Vec2 cosines{std::cos(limits[0]), std::cos(limits[1])};
  for (Index side = 0; side < shell.line.size(); ++side) {
    const Index other = shell.twin[side];
    const int kind = shell.line[side] == free_seam ? 1 : 0;
    if (other > side || shell.line[side] < free_seam ||
        dot(normals[side / 3], normals[other / 3]) >= cosines[kind])
      continue;
    add_bend_slopes(shell, side, rows);
    const double bend = bend_at(mesh, side);
    const double excess = std::abs(bend) - limits[kind];
    const double weight = fourth(reach * shell.size[shell.from(side)]) * fold_weights[kind] *
                          std::min(excess, most_fold_excess);
    rows.close(std::copysign(excess, bend), weight, weight);
  }
}

}  // namespace seamline::wrapping
