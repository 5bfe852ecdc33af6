// Makes any set of triangles an oriented manifold, and says what that took.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include "common/findings.h"

namespace seamline {

struct MendOptions {
  bool weld = true;   ///< Whether loose faces are joined.
  double gap = 1e-5;  ///< The widest gap to close, over the root of the area.
  /// Faces with area are neither dropped, split nor turned: they are left apart instead.
  bool keep_faces = false;
};

struct Mends {
  Findings welded_vertices;
  Findings stitched_edges;  ///< Split at a vertex that lay on them.
  Findings turned_faces;
  Findings split_edges;     ///< They had more than two faces.
  Findings split_vertices;  ///< Separate fans touched there, away from split and cut edges.
  Findings one_sided_cuts;
  Findings reversed_edges;  ///< With keep_faces: their two faces disagree about the outside.
  Findings doubled_faces;
  Findings empty_faces;
  Findings unused_vertices;
  double doubled_share = 0;  ///< The share of the input's area that was doubled.
  double empty_share = 0;
};

struct Mended {
  Mends mends;
  bool changed = false;  ///< If not, all below is empty.
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  std::vector<Index> parents;  ///< These two as in Remesh.
  std::vector<Vec3> weights;
  std::vector<Index> origins;  ///< Per vertex: the input's vertex, or `none`.
  std::vector<Index>
      successors;  ///< Per vertex of the input: the one of the input that stands for it, or `none`.
};

/// In the result each edge has one face, or two that agree about the outside, and each vertex has one fan.
/// Faces and vertices keep their order, and copies of vertices come last. `polygons` is empty, or has the
/// user's number for each face; faces in a row with the same number are one polygon. Throws Refused if no
/// area is left.
Mended mend(const Mesh& mesh, std::span<const Index> polygons, const MendOptions& options = {});

}  // namespace seamline
