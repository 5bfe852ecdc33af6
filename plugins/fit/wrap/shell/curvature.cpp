#include "fit/wrap/shell/curvature.h"

#include <seamline/geometry/mesh/folds.hpp>
#include <seamline/geometry/solve/dense.hpp>

namespace seamline::wrapping {
namespace {

constexpr int smoothing_passes = 4;
/// Share of the surrounding curvature that a vertex should have. The rest is plain bending energy.
constexpr double kept_curvature = 0.9;
/// The weight on turning the rulings, over that on bending them. More would keep them from finding their
/// place.
constexpr double twist_share = 0.02;
/// A long tube has next to no outline. Held any straighter, it would shrink to be rid of its noise.
constexpr double widest = 0.3;
/// Decides a quadric that too few neighbours leave open.
constexpr double ridge = 1e-3;
/// A bound on the sum of a curvature's squared factors in a regular star with edges of length 1.
constexpr double usual_gain = 10;

/// The second derivatives xx, xy and yy of the height over a tangent plane.
using Form = Vec3;

/// The quadrics through all stars. Each is linear in the heights of the neighbours.
struct Quadrics {
  Quadrics(const Shell& shell, const Stars& stars, const Tangents& tangents);

  std::vector<std::array<Vec3, 2>> axes;
  std::vector<Form> forms;
  std::vector<Form> factors;  ///< Per neighbour, star by star.
};

/// Fits z = a x + b y + (p x^2 + 2 q x y + r y^2) / 2, and appends the factors of (p, q, r).
void fit_star(std::span<const Vec2> points, std::vector<Form>& factors) {
  const auto squares = [](const Vec2& p) { return Form{p[0] * p[0] / 2, p[0] * p[1], p[1] * p[1] / 2}; };
  Vec3 moments{ridge, 0, ridge};
  std::array<Form, 2> mixed{};
  for (const Vec2& p : points) {
    moments += Vec3{p[0] * p[0], p[0] * p[1], p[1] * p[1]};
    for (int k = 0; k < 2; ++k) mixed[k] += p[k] * squares(p);
  }
  const double scale = 1 / (moments[0] * moments[2] - moments[1] * moments[1]);
  const std::array<Form, 2> tilt{scale * (moments[2] * mixed[0] - moments[1] * mixed[1]),
                                 scale * (moments[0] * mixed[1] - moments[1] * mixed[0])};
  const std::size_t first = factors.size();
  Matrix3 normal{{{ridge, 0, 0}, {0, 2 * ridge, 0}, {0, 0, ridge}}};
  for (const Vec2& p : points) {  // What no tilt of the plane explains.
    factors.push_back(squares(p) - p[0] * tilt[0] - p[1] * tilt[1]);
    add_outer(normal, 1, factors.back(), factors.back());
  }
  const Matrix3 inverted = inverse(normal);
  for (std::size_t k = first; k < factors.size(); ++k) factors[k] = times(inverted, factors[k]);
}

Quadrics::Quadrics(const Shell& shell, const Stars& stars, const Tangents& tangents)
    : axes(shell.positions.size()), forms(axes.size()) {
  std::vector<Vec2> points;
  for (Index v = 0; v < axes.size(); ++v) {
    const auto ring = stars.ring(v);
    if (ring.empty()) continue;
    axes[v] = across(tangents.normal[v]);
    points.clear();
    const double scale = 1 / shell.size[v];
    for (const Index other : ring) {
      const Vec3 edge = shell.positions[other] - shell.positions[v];
      const Vec2 flat{dot(edge, axes[v][0]), dot(edge, axes[v][1])};
      // At its true length, a chord of a circle has the height of a parabola.
      points.push_back((flat != Vec2{} ? scale * std::sqrt(dot(edge, edge) / dot(flat, flat)) : 0) * flat);
    }
    const std::size_t first = factors.size();
    fit_star(points, factors);
    for (std::size_t k = 0; k < ring.size(); ++k) {
      factors[first + k] = scale * scale * factors[first + k];
      forms[v] += dot(shell.positions[ring[k]] - shell.positions[v], tangents.normal[v]) * factors[first + k];
    }
  }
}

/// The forms, averaged over each vertex's surroundings in its patch.
std::vector<Form> surrounding(const Quadrics& quadrics, const Stars& stars, const Tangents& tangents) {
  const std::size_t count = quadrics.forms.size();
  std::vector<Vec<7>> sums(count);  // A symmetric matrix in space, and its weight.
  for (Index v = 0; v < count; ++v) {
    if (stars.ring(v).empty()) continue;
    const auto& [a, b] = quadrics.axes[v];
    const auto [p, q, r] = quadrics.forms[v];
    const Vec3 c = p * a + q * b;
    const Vec3 d = q * a + r * b;
    const auto at = [&, a = a, b = b](int i, int j) { return a[i] * c[j] + b[i] * d[j]; };
    sums[v] = tangents.area[v] * Vec<7>{at(0, 0), at(1, 1), at(2, 2), at(0, 1), at(0, 2), at(1, 2), 1};
  }
  const std::vector<Vec<7>> own = sums;
  for (Index v = 0; v < count; ++v) {
    for (const Index other : stars.ring(v)) sums[v] += own[other];
  }
  std::vector<Form> forms(count);
  for (Index v = 0; v < count; ++v) {
    const Vec<7>& s = sums[v];
    if (!(s[6] > 0)) continue;
    const Matrix3 m{{{s[0], s[3], s[4]}, {s[3], s[1], s[5]}, {s[4], s[5], s[2]}}};
    const auto& [a, b] = quadrics.axes[v];
    forms[v] = (1 / s[6]) * Form{dot(a, times(m, a)), dot(a, times(m, b)), dot(b, times(m, b))};
  }
  return forms;
}

/// Per vertex: how far its patch must be straight, in mean edges.
std::vector<double> straight_reaches(const Shell& shell, const Reaches& reaches) {
  const Patches patches(shell);
  std::vector<double> outlines(patches.count);
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.line[side] != none) outlines[patches.of[side / 3]] += shell.mesh().length(side);
  }
  std::vector<double> own(shell.positions.size());
  for (Index side = 0; side < shell.line.size(); ++side) {
    const Index patch = patches.of[side / 3];
    const double width = std::min(2 * patches.areas[patch] / outlines[patch], widest);
    own[shell.from(side)] = std::max(reaches.straight, width / reaches.spacing);
  }
  return own;
}

}  // namespace

Bending::Bending(const Shell& shell) : normals(shell.triangles.size()), hinges(normals.size()) {
  const Mesh mesh = shell.mesh();
  for (Index face = 0; face < normals.size(); ++face) normals[face] = mesh.normal(face);
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (shell.line[side] != none || !shell.leads(side) || !(mesh.length(side) > 0)) continue;
    const Vec3 edge = mesh.corner(next_side(side)) - mesh.corner(side);
    const double weight = bend_at(mesh, side) / norm(edge);
    for (const Index own : {side, mesh.twin[side]}) add_outer(hinges[own / 3], weight, edge, edge);
  }
  for (int pass = 0; pass < smoothing_passes; ++pass) {
    const Bending old = *this;
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      const Index other = (shell.line[side] == none ? mesh.twin[side] : side) / 3;
      if (pass < smoothing_passes / 2) normals[side / 3] += old.normals[other];
      for (int k = 0; k < 3; ++k) hinges[side / 3][k] += old.hinges[other][k];
    }
  }
  for (Vec3& normal : normals) normal = dot(normal, normal) > 0 ? unit(normal) : Vec3{0, 0, 1};
}

Vec3 Bending::steepest(Index face) const {
  const auto [u, v] = across(normals[face]);
  const double uu = dot(u, times(hinges[face], u));
  const double vv = dot(v, times(hinges[face], v));
  const double sign = uu + vv < 0 ? -1 : 1;
  const Vec2 ruling = direction(std::atan2(2 * sign * dot(u, times(hinges[face], v)), sign * (uu - vv)) / 2);
  return ruling[0] * v - ruling[1] * u;
}

void add_curvatures(const Shell& shell, const Stars& stars, const Tangents& tangents, const Reaches& reaches,
                    Rows& rows) {
  const Quadrics quadrics(shell, stars, tangents);
  const std::vector<Form> around = surrounding(quadrics, stars, tangents);
  const std::vector<double> straight = straight_reaches(shell, reaches);
  const Form* factors = quadrics.factors.data();
  for (Index v = 0; v < around.size(); ++v) {
    const auto ring = stars.ring(v);
    if (ring.empty()) continue;
    const auto [p, q, r] = around[v];
    // The cosine and sine of twice the angle at which the surface bends most.
    const double spread = std::copysign(norm(Vec2{p - r, 2 * q}), p + r);
    const auto [c, s] = spread != 0 ? Vec2{(p - r) / spread, 2 * q / spread} : Vec2{1, 0};
    const double size = fourth(shell.size[v]);
    const auto add = [&](const Form& part, double wanted, double weight) {
      double sum = 0;
      double gain = 0;
      for (std::size_t k = 0; k < ring.size(); ++k) {
        const double factor = dot(part, factors[k]);
        rows.slope(ring[k], factor * tangents.normal[v]);
        sum += factor;
        gain += factor * factor;
      }
      rows.slope(v, -sum * tangents.normal[v]);
      const double area = tangents.area[v] / std::max(1.0, (gain + sum * sum) * size / usual_gain);
      rows.close(dot(part, quadrics.forms[v]) - wanted, area * weight * size);
    };
    add({(1 - c) / 2, -s, (1 + c) / 2}, 0,
        fourth(straight[v]) * std::pow(reaches.spacing / shell.size[v], 2));
    add({-s / 2, c, s / 2}, 0, 2 * fourth(reaches.smooth) + twist_share * fourth(reaches.straight));
    add({(1 + c) / 2, s, (1 - c) / 2}, kept_curvature * (p + r + spread) / 2, fourth(reaches.smooth));
    factors += ring.size();
  }
}

}  // namespace seamline::wrapping
