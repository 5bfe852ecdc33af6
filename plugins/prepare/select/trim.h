// Cutting a surface off at planes.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include "prepare/select/conditions.h"

namespace seamline {

struct TrimOptions {
  /// A cut nearer to a vertex than this share of the edge would leave a sliver. The vertex then slides along
  /// the edge into the plane, as in Labelle and Shewchuk, "Isosurface Stuffing", 2007.
  double near = 0.2;
  /// But only if that takes it no further from its faces and borders than this share of the diagonal.
  double stray = 0.0025;
};

struct Trimmed {
  bool changed = false;
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;  ///< None if nothing is left.
  std::vector<Index> origins;       ///< Per vertex: the old one, or `none`.
  std::vector<Index> homes;         ///< Per corner: the old face in whose plane it lies.
  std::vector<Index> sides;         ///< Per side: the old one along which it runs, or `none`.
};

/// Keeps what lies in any of `kept`. The new boundary lies exactly in their planes. `borders` is empty, or
/// marks both sides of each edge that must keep its course, such as a seam or the end of a colour.
Trimmed trim(const Mesh& mesh, std::span<const std::uint8_t> borders, std::span<const HalfSpace> kept,
             const TrimOptions& options = {});

/// What is left of a segment: at most two stretches.
std::vector<std::array<Vec3, 2>> trim_segment(const std::array<Vec3, 2>& ends,
                                              std::span<const HalfSpace> kept);

}  // namespace seamline
