// A surface known only by the lengths of its edges, and its operators.
#pragma once

#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/solve/sparse.hpp>

namespace seamline {

struct Intrinsic {
  std::size_t vertex_count = 0;
  std::vector<Triangle> triangles;
  std::vector<Vec3> lengths;  ///< Per face and side. Every face has area.

  double length(Index side) const { return lengths[side / 3][side % 3]; }
};

/// Where some face has next to no area, all edges grow by the same tiny length, as in Sharp and Crane,
/// "A Laplacian for Nonmanifold Triangle Meshes" (2020).
Intrinsic intrinsic_of(const Chart& chart, const Mesh& mesh);

/// All three sides gain what it takes for each to be `margin` shorter than the other two together.
Vec3 fattened(const Vec3& lengths, double margin);

double triangle_area(const Vec3& lengths);

std::vector<double> angle_sums(const Intrinsic& surface);

/// A third of each adjacent face, counting only the first `face_count` faces.
std::vector<double> vertex_areas(const Intrinsic& surface, std::size_t face_count);

/// The same, as shares of their sum.
std::vector<double> area_shares(const Intrinsic& surface, std::size_t face_count);

/// The same surface with its edges flipped until no inner one has a negative cotangent weight, as in Bobenko
/// and Springborn, "A Discrete Laplace-Beltrami Operator for Simplicial Surfaces" (2007). No edge is flipped
/// into a loop.
Intrinsic delaunay(Intrinsic surface);

/// Positive semidefinite: the entry of an edge is -(cot a + cot b) / 2, and each row sums to 0.
SymmetricMatrix cotan_laplacian(const Intrinsic& surface);

}  // namespace seamline
