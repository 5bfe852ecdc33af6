// Splits faces along the lines where they cross, in exact arithmetic. This alone uses CGAL.
#pragma once

#include <functional>
#include <optional>
#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline::uniting {

struct Arrangement {
  /// Where an edge passes through faces[0], or without an edge, where three faces meet.
  struct Point {
    std::array<Index, 2> edge{none, none};
    std::array<Index, 3> faces{none, none, none};
  };

  /// The four sides at an edge where two faces f and g cross, in their order around it: those of f in front
  /// of g, of g in front of f, of f behind g, and of g behind f.
  using Crossing = std::array<Index, 4>;

  std::vector<Vec3> positions;  ///< Those of the mesh, and then its `points`, rounded.
  std::vector<Point> points;
  std::vector<Triangle> triangles;
  std::vector<Index> parents;  ///< Per face, ascending.
  std::vector<Index> twin;     ///< `none` at rims and crossings.
  std::vector<Crossing> crossings;

  Mesh mesh() const { return {positions, triangles, twin, {}}; }
};

/// Of these `faces` of an oriented manifold, which ascend. Gives nothing unless it is in general position: no
/// vertex in the plane of a face near it, and no two edges or four faces through one point. `poll` may throw
/// to end the work.
std::optional<Arrangement> arrange(const Mesh& mesh, std::span<const Index> faces,
                                   const std::function<void()>& poll);

}  // namespace seamline::uniting
