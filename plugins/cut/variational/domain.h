// The surface on which a cut flows, with what stays the same from step to step.
//
// The notation is that of Sharp and Crane, "Variational Surface Cutting" (2018): K is the Gaussian curvature,
// u the log scale factor, p its adjoint, L the cotangent Laplacian and W the vertices' areas.
#pragma once

#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/mesh/intrinsic.hpp>
#include <seamline/geometry/plane/flat_triangle.hpp>
#include <seamline/geometry/solve/cholesky.hpp>

namespace seamline::variational {

/// A triangle as the Laplacian sees it.
struct Element {
  Triangle nodes;
  Vec3 weights;  ///< Per side: half the cotangent across from it.
  double area;
  Index face;  ///< That it lies in.
};

Element element_of(const Triangle& nodes, const FlatTriangle& corners, double area, Index face);

/// Lengths and areas here are in `unit`s.
struct Domain {
  /// `seam` marks the cuts that stay, and may be empty. The mesh's arrays must outlive this.
  Domain(const Mesh& surface, std::span<const std::uint8_t> seam, double unit_length);

  Index vertex_count() const { return static_cast<Index>(areas.size()); }
  std::span<const Index> corners_at(Index vertex) const { return corners[vertex]; }
  double value_at(const Foot& foot, std::span<const double> values) const {
    const Triangle& t = mesh.triangles[foot.face];
    return dot(foot.weights, Vec3{values[t[0]], values[t[1]], values[t[2]]});
  }
  /// A unit vector, or 0.
  Vec3 normal_at(Index vertex) const {
    Vec3 sum{};
    for (const Index corner : corners_at(vertex)) sum += mesh.normal(corner / 3);
    return norm(sum) > 0 ? (1 / norm(sum)) * sum : sum;
  }
  /// Where the entry of an edge, or of a vertex with itself, stands in `laplacian`.
  int slot(Index a, Index b) const {
    int at = laplacian.start[std::max(a, b)];
    while (laplacian.row[at] != static_cast<int>(std::min(a, b))) ++at;
    return at;
  }

  Mesh mesh;
  double unit;
  double spacing = 0;  ///< The mean size of the faces, by area.
  SymmetricMatrix laplacian;

  // Per face
  std::vector<FlatTriangle> flat;
  std::vector<Element> elements;
  std::vector<double> sizes;      ///< The mean of its sides.
  std::vector<double> curvature;  ///< K, or whatever takes its place as the source of u.

  std::vector<std::uint8_t> is_border;  ///< Per side: on a boundary or a seam.

  // Per vertex
  std::vector<double> areas;
  std::vector<std::uint8_t> fixed;  ///< On a boundary, on a seam, or on no face: u is 0 there.
  Buckets<Index> corners;
  DisjointSets::Labels parts;
};

/// The nearest point that faces the same way, so that the two sides of a thin ear are not confused.
inline Foot foot_on(const ClosestPoints& closest, const Vec3& point, const Vec3& normal) {
  const Foot foot = closest.nearest_facing(point, normal).foot;
  return foot.face != none ? foot : closest.nearest(point).foot;
}

/// One backward Euler step of diffusion, which blurs over about the root of `time`.
class Diffusion {
 public:
  /// Time runs at the `pace`. That and the `conductance` are per vertex, or empty for 1.
  Diffusion(const Domain& domain, double time, std::span<const double> conductance = {},
            std::span<const double> pace = {});
  /// Blurs one or more columns in place.
  void apply(std::span<double> columns) const;

 private:
  std::vector<double> masses_;
  Cholesky factor_;
};

/// A pace per vertex: slower where faces are smaller than the mean, so that a step blurs over as many of
/// them. It changes the way to a stationary cut, but not which cuts are stationary.
std::vector<double> pace_of(const Domain& domain);

}  // namespace seamline::variational
