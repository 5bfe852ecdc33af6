// One outer skin for parts that cross or touch.
//
// The faces are split where they cross, and those stay that the air outside reaches, after Campen and
// Kobbelt, "Exact and Robust (Self-)Intersections for Polygonal Meshes", 2010. That needs neither closed
// parts nor a right orientation. offset.h says how faces that only touch are found, and outside.h what open
// shells hide.
#pragma once

#include <functional>
#include <seamline/geometry/mesh/mesh.hpp>
#include <seamline/surface.hpp>

namespace seamline {

/// An oriented manifold, and the standard arrays that must carry over. Each of those may be empty.
struct UnionInput {
  Mesh mesh;
  std::span<const std::uint8_t> seam;
  std::span<const std::uint8_t> own_seam;
  std::span<const Vec2> uv;
  std::span<const Colour> colour;
  std::span<const Index> material;
  std::span<const Index> group;
};

struct UnionOptions {
  double gap = 3e-5;         ///< Over the diagonal. Faces touch across a gap that is narrower.
  bool keep_visible = true;  ///< Whether what shows through the opening of a shell stays.
  /// Is told the share that is done, and may throw to end the work.
  std::function<void(double)> progress = [](double) {};
};

/// Faces are those of the input.
struct Union {
  bool changed = false;  ///< If not, the mesh and its arrays are empty.
  Remesh mesh;
  std::vector<Index> origins;  ///< Per vertex: that of the input, or `none`.
  std::vector<std::uint8_t> seam;
  std::vector<std::uint8_t> own_seam;
  std::vector<Vec2> uv;
  std::vector<Colour> colour;

  std::vector<std::array<Vec3, 2>> glue_lines;  ///< Where a sheet ends on another face.
  std::size_t parts_before = 0;
  std::size_t parts_after = 0;
  std::vector<Index> crossing_faces;
  std::vector<Index> touching_faces;
  std::vector<Index> hidden_parts;  ///< A face of each part of which nothing is left.
  double hidden_share = 0;          ///< Of the area.
};

/// A mesh is unchanged if nothing in it crosses, touches face to face, or is hidden.
Union unite(const UnionInput& input, const UnionOptions& options = {});

}  // namespace seamline
