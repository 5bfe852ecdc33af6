// Where a surface is in its own way: faces that pass through each other, and faces inside a closed part.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// In millimetres. What reaches less far through a sheet only touches it.
inline constexpr double paper_thickness = 0.1;

/// paper_thickness, but at most `share` of the mesh's longest side, and well above its rounding.
double touching_depth(const Mesh& mesh, double share);

struct CrossingOptions {
  double depth = paper_thickness;  ///< As for triangles_cross().
  /// Gives up where a face has hundreds of others close by, as in a huge fan, so that the time stays in
  /// proportion to the faces.
  bool hasty = false;
};

struct FaceCrossings {
  /// For each two parts that cross, and each part that crosses itself, their first two faces that do.
  /// Ascending.
  std::vector<std::array<Index, 2>> firsts;
  std::vector<Index> faces;  ///< All that cross another, ascending.
  /// How many pass through a face with which they share no vertex, by more than paper_thickness.
  std::size_t deep = 0;
  bool complete = true;  ///< False if a hasty search has given up somewhere.
};

/// `parts` labels the faces.
FaceCrossings find_crossings(const Mesh& mesh, std::span<const Index> parts, const CrossingOptions& options);

struct HiddenFaces {
  std::vector<Index> faces;  ///< Those whose centre is hidden, ascending.
  double share = 0;          ///< Of the area, from samples.
};

/// A point is hidden if it stays inside another closed part when it is lifted to either side by `depth`.
HiddenFaces find_hidden(const Mesh& mesh, const DisjointSets::Labels& parts, double depth);

}  // namespace seamline
