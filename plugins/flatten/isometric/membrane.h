// The faces of one or more pieces at rest, and how a layout deforms them.
#pragma once

#include <seamline/geometry/mesh/chart.hpp>
#include "flatten/tools/system.h"

namespace seamline::isometric {

/// As complex numbers.
inline Vec2 product(const Vec2& a, const Vec2& b) {
  return {a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]};
}
inline Vec2 conjugate(const Vec2& a) { return {a[0], -a[1]}; }

/// The linear map from z to a z + b conj(z). Its singular values are |a| + |b| and |a| - |b|.
struct Jacobian {
  Vec2 a;
  Vec2 b;

  double squares() const { return 2 * (dot(a, a) + dot(b, b)); }
  double determinant() const { return dot(a, a) - dot(b, b); }
};

/// A face in a plane frame of its own.
struct Face {
  Triangle corners;
  /// It has no area on the surface, and so no shape to keep and no side to flip to. It gets a tiny height,
  /// and only resists being opened.
  bool is_slack;
  /// Half the gradients of the barycentric coordinates of corners 1 and 2.
  std::array<Vec2, 2> slopes;
  double area;

  Vec2 slope(Index k) const { return k == 0 ? -1.0 * (slopes[0] + slopes[1]) : slopes[k - 1]; }
  /// From corner k to the next.
  Vec2 side(Index k) const { return -4 * area * quarter_turn(slope((k + 2) % 3)); }

  Jacobian jacobian(std::span<const Vec2> x) const {
    const Vec2 first = x[corners[1]] - x[corners[0]];
    const Vec2 second = x[corners[2]] - x[corners[0]];
    const Vec2 across = slopes[0][0] * first + slopes[1][0] * second;
    const Vec2 up = quarter_turn(slopes[0][1] * first + slopes[1][1] * second);
    return {across - up, across + up};
  }

  /// The transpose of jacobian(): from a gradient by a and b to one by the points, which it adds to.
  void spread(const Jacobian& stress, std::span<Vec2> sums) const {
    const Vec2 across = stress.a + stress.b;
    const Vec2 up = quarter_turn(stress.a - stress.b);
    const Vec2 first = slopes[0][0] * across + slopes[0][1] * up;
    const Vec2 second = slopes[1][0] * across + slopes[1][1] * up;
    sums[corners[0]] = sums[corners[0]] - (first + second);
    sums[corners[1]] += first;
    sums[corners[2]] += second;
  }
};

struct Membrane {
  std::size_t vertex_count = 0;
  std::vector<Face> faces;
  std::vector<Edge> edges;    ///< Each once.
  std::vector<Edge> outline;  ///< The sides of all loops, with the surface on their left.
  std::vector<Index> pins;    ///< A vertex of each piece.
  double area = 0;
  double least_height = 0;

  /// `least_area` is that of geometry/overlap.h.
  static Membrane of(const Chart& chart, const Mesh& mesh, double least_area);
  /// Its vertices and faces come after those that are here.
  void append(const Membrane& other);

  /// Whether it is too short to have a direction.
  bool is_point(Index side) const { return length(side) < 4 * least_height; }
  double length(Index side) const { return norm(faces[side / 3].side(side % 3)); }
  /// The symmetric Dirichlet energy per area, less 4. Infinite if a face is flipped.
  double excess(std::span<const Vec2> x) const;
  /// Scales a layout to the size at which that is least, and returns it.
  double fit_size(std::span<Vec2> x) const;
  double flat_area(std::span<const Vec2> x) const;
};

}  // namespace seamline::isometric
