#include "flatten/spring/springs.h"

#include <seamline/geometry/base/parallel.hpp>

namespace seamline {
namespace {

/// A face resists once it has less than this share of its area. Above it, the energy is the paper's.
constexpr double crushing = 0.7;
/// Beside the springs of a face. It goes by their lengths and not by its area, so that slivers hold too.
constexpr double resistance = 0.05;
/// Springs barely feel the height of a sliver. Damping keeps a step from crushing it before it can resist.
constexpr double area_damping = 0.01;
/// Across a slack spring. It takes turning the whole piece out of the matrix's kernel.
constexpr double least_stiffness = 1e-9;
/// A relative error of lengths that is only rounding.
constexpr double rounding = 1e-13;

/// A function of the share of its area that a face has, with two derivatives.
struct Barrier {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

/// -(1 - x)^2 ln x, as in Li and others, "Incremental Potential Contact" (2020).
Barrier barrier(double share) {
  if (share >= crushing) return {};
  const double x = share / crushing;
  const double gap = 1 - x;
  const double log = std::log(x);
  return {-gap * gap * log, (2 * gap * log - gap * gap / x) / crushing,
          (gap * (4 + gap / x) / x - 2 * log) / (crushing * crushing)};
}

}  // namespace

double Springs::Face::area_share(std::span<const Vec2> x) const {
  return orient(x[corners[0]], x[corners[1]], x[corners[2]]) / twice_area;
}

std::array<Vec2, 3> Springs::Face::growth(std::span<const Vec2> x) const {
  const auto at = [&](int k) { return (1 / twice_area) * quarter_turn(side(x, (k + 1) % 3)); };
  return {at(0), at(1), at(2)};
}

double Springs::Face::firmness(std::span<const Vec2> x) const {
  const double share = area_share(x);
  return weight * (barrier(share).curvature + area_damping / (share * share));
}

Springs::Springs(const Intrinsic& surface, std::span<const Index> twin) {
  for (Index f = 0; f < surface.triangles.size(); ++f) {
    const Vec3& l = surface.lengths[f];
    Face face{surface.triangles[f], l, {}, 2 * triangle_area(l), resistance * dot(l, l)};
    for (int k = 0; k < 3; ++k) {
      if (twin[3 * f + k] > 3 * f + k) edges_.push_back({face.corners[k], face.corners[(k + 1) % 3]});
      face.shares[k] = twin[3 * f + k] == none ? 1 : 0.5;
    }
    least_energy_ += rounding * rounding * dot(l, l);
    faces_.push_back(face);
  }
}

double Springs::energy(std::span<const Vec2> x) const {
  return parallel_sum(faces_.size(), [&](std::size_t f) {
    const Face& face = faces_[f];
    const double share = face.area_share(x);
    if (!(share > 0)) return infinity;
    double sum = face.weight * barrier(share).value;
    for (int k = 0; k < 3; ++k) {
      const double excess = norm(face.side(x, k)) - face.rest[k];
      sum += face.shares[k] * excess * excess / 2;
    }
    return sum;
  });
}

std::vector<Vec2> Springs::forces(std::span<const Vec2> x) const {
  std::vector<Vec2> forces(x.size());
  for (const Face& face : faces_) {
    const double slope = face.weight * barrier(face.area_share(x)).slope;
    const std::array<Vec2, 3> growth = face.growth(x);
    for (int k = 0; k < 3; ++k) {
      const Vec2 side = face.side(x, k);
      const Vec2 pull = face.shares[k] * (1 - face.rest[k] / norm(side)) * side;
      forces[face.corners[k]] += pull - slope * growth[k];
      forces[face.corners[(k + 1) % 3]] += -1.0 * pull;
    }
  }
  return forces;
}

void Springs::stiffen(System<Block>& system, std::span<const Vec2> x) const {
  system.clear();
  for (const Face& face : faces_) {
    const double firmness = face.firmness(x);
    const std::array<Vec2, 3> growth = face.growth(x);
    for (int k = 0; k < 3; ++k) {
      const int next = (k + 1) % 3;
      const Index a = face.corners[k];
      const Index b = face.corners[next];
      const double length = norm(face.side(x, k));
      const Vec2 along = (1 / length) * face.side(x, k);
      const double taut = std::max(1 - face.rest[k] / length, least_stiffness);
      const Block spring = face.shares[k] * ((1 - taut) * outer(along, along) + Block{taut, 0, 0, taut});
      system.diagonal(a) += spring + firmness * outer(growth[k], growth[k]);
      system.diagonal(b) += spring;
      system.add(a, b, firmness * outer(growth[k], growth[next]) - spring);
    }
  }
  system.diagonal(0) += Block{1, 0, 0, 1};  // Holds the piece in place.
}

std::vector<Vec2> Springs::bending_forces(std::span<const Vec2> x, std::span<const Vec2> step) const {
  std::vector<Vec2> forces(x.size());
  for (const Face& face : faces_) {
    const double swelling = face.firmness(x) * face.area_share(step);
    const std::array<Vec2, 3> growth = face.growth(x);
    for (int k = 0; k < 3; ++k) {
      const Vec2 side = face.side(x, k);
      const double turned = cross(side, face.side(step, k)) / dot(side, side);
      const Vec2 pull = face.shares[k] * turned * turned / 2 * side;
      forces[face.corners[k]] += pull - swelling * growth[k];
      forces[face.corners[(k + 1) % 3]] += -1.0 * pull;
    }
  }
  return forces;
}

double spring_energy(const Intrinsic& surface, std::span<const Index> twin, std::span<const Vec2> x) {
  return parallel_sum(twin.size(), [&](Index side) {
    if (twin[side] < side) return 0.0;
    const Vec2 flat = x[head(surface.triangles, side)] - x[tail(surface.triangles, side)];
    return std::pow(norm(flat) - surface.length(side), 2) / 2;
  });
}

}  // namespace seamline
