// A weighted sum of squared distances to planes.
#pragma once

#include <seamline/geometry/solve/dense.hpp>

namespace seamline {

/// x.Ax - 2 b.x + c. It loses digits far from the origin, so callers shift their points.
class Quadric {
 public:
  /// The plane of the points x with normal.x = offset.
  void add_plane(const Vec3& normal, double offset, double weight) {
    const auto [x, y, z] = normal;
    a_ += weight * Vec<6>{x * x, x * y, x * z, y * y, y * z, z * z};
    b_ += weight * offset * normal;
    c_ += weight * offset * offset;
  }

  Quadric operator+(Quadric other) const {
    other.a_ += a_;
    other.b_ += b_;
    other.c_ += c_;
    return other;
  }

  double operator()(const Vec3& x) const { return std::max(0.0, dot(x, times(a_, x) - 2.0 * b_) + c_); }
  double weight() const { return a_[0] + a_[3] + a_[5]; }

  /// Towards the minimum, in `steps` that are each held back by `damping` times the weight. Along directions
  /// in which the planes say less than that, it stays near `x`.
  Vec3 descend(Vec3 x, double damping, int steps) const {
    if (!(weight() > 0)) return x;
    const auto [xx, xy, xz, yy, yz, zz] = (1 / weight()) * a_ + Vec<6>{damping, 0, 0, damping, 0, damping};
    const Matrix3 inverted = inverse({{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}}});
    for (int step = 0; step < steps; ++step)
      x += (1 / weight()) * seamline::times(inverted, b_ - times(a_, x));
    return x;
  }

  /// The s at which x + s * direction is least, or 0 if all are alike.
  double least_along(const Vec3& x, const Vec3& direction) const {
    const double curvature = dot(direction, times(a_, direction));
    return curvature > no_curvature * weight() * dot(direction, direction)
               ? dot(direction, b_ - times(a_, x)) / curvature
               : 0;
  }

 private:
  /// Well above the rounding errors of a sum of planes that all contain the direction.
  static constexpr double no_curvature = 1e-9;

  static Vec3 times(const Vec<6>& a, const Vec3& x) {
    return {a[0] * x[0] + a[1] * x[1] + a[2] * x[2], a[1] * x[0] + a[3] * x[1] + a[4] * x[2],
            a[2] * x[0] + a[4] * x[1] + a[5] * x[2]};
  }

  Vec<6> a_{};  ///< The upper triangle, by rows.
  Vec3 b_{};
  double c_ = 0;
};

/// The squared error of texture coordinates u at a point x, against those that some faces give there: Hoppe,
/// "New Quadric Metric for Simplifying Meshes with Appearance Attributes", 1999.
class TextureQuadric {
 public:
  /// A face on which coordinate k is gradients[k].x + offsets[k].
  void add_face(const std::array<Vec3, 2>& gradients, const Vec2& offsets, double weight) {
    for (int k = 0; k < 2; ++k) {
      squares_.add_plane(gradients[k], -offsets[k], weight);
      gradients_[k] += weight * gradients[k];
    }
    offsets_ += weight * offsets;
    weight_ += weight;
  }

  TextureQuadric operator+(TextureQuadric other) const {
    other.squares_ = other.squares_ + squares_;
    for (int k = 0; k < 2; ++k) other.gradients_[k] += gradients_[k];
    other.offsets_ += offsets_;
    other.weight_ += weight_;
    return other;
  }

  double operator()(const Vec3& x, const Vec2& u) const {
    const Vec2 sums = Vec2{dot(gradients_[0], x), dot(gradients_[1], x)} + offsets_;
    return std::max(0.0, squares_(x) + dot(u, weight_ * u - 2.0 * sums));
  }

  double weight() const { return weight_; }

  /// As a function of x, with the best u for each.
  Quadric at_best() const {
    Quadric least = squares_;
    for (int k = 0; k < 2 && weight_ > 0; ++k) least.add_plane(gradients_[k], -offsets_[k], -1 / weight_);
    return least;
  }

 private:
  Quadric squares_;
  std::array<Vec3, 2> gradients_{};
  Vec2 offsets_{};
  double weight_ = 0;
};

}  // namespace seamline
