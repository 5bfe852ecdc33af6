// What the search for body parts needs to know of a mesh.
#pragma once

#include <seamline/geometry/mesh/folds.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>

namespace seamline::shape {

/// A valley so sharp that a border in it is never moved.
inline bool is_crease(const Mesh& mesh, Index side) { return bend_at(mesh, side) < -40 * pi / 180; }

/// A mesh as the graph of its faces, with a price on each edge that is low in a valley.
struct Relief {
  explicit Relief(const Mesh& of);

  Index across(Index side) const { return mesh.twin[side] == none ? none : mesh.twin[side] / 3; }
  double cost(Index side) const { return length[side] * price[side]; }

  /// For a search over the faces.
  void step_from(Index face, ShortestPaths& paths) const {
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      if (across(side) != none) paths.step(face, across(side), gap[side]);
    }
  }

  Mesh mesh;
  double total_area = 0;
  std::vector<double> area;  ///< Per face.
  std::vector<Vec3> centre;  ///< Per face.
  std::vector<Index> shell;  ///< Per face.
  std::vector<std::vector<Index>> shell_faces;
  std::vector<double> shell_area;
  std::vector<double> length;  ///< Per side.
  std::vector<double> gap;     ///< Per side: from its face's centre over its middle to the other's. Above 0.
  std::vector<double> price;   ///< Per side: of a border along it, by length. 1 where the surface is flat.
};

/// Some faces of one shell, with a flag for each face of the mesh.
struct Region {
  Region() = default;
  Region(const Relief& relief, std::vector<Index> members);

  /// The sides of its faces that have another face across.
  std::vector<Index> border(const Relief& relief) const;

  std::vector<Index> faces;
  std::vector<bool> has;
  double area = 0;
};

/// The faces that can be reached from `start`, over sides for which open(side) holds. It marks them as
/// `seen`.
template <class Open>
std::vector<Index> flood(const Relief& relief, Index start, std::vector<bool>& seen, const Open& open) {
  std::vector<Index> faces{start};
  seen[start] = true;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    for (Index side = 3 * faces[i]; side < 3 * faces[i] + 3; ++side) {
      const Index other = relief.across(side);
      if (other == none || seen[other] || !open(side)) continue;
      seen[other] = true;
      faces.push_back(other);
    }
  }
  return faces;
}

double shared_area(const Relief& relief, const Region& region, const Region& other);

/// Those of `faces` that the region has not.
Region rest_of(const Relief& relief, const Region& region, std::vector<Index> faces);

double area_of(const Relief& relief, std::span<const Index> faces);

/// Of those that hang together among the faces for which test(face) holds, the most by area.
template <class Test>
std::vector<Index> largest_piece(const Relief& relief, std::span<const Index> faces, const Test& test) {
  std::vector<bool> seen(relief.area.size());
  std::vector<Index> best;
  double most = -1;
  for (const Index face : faces) {
    if (seen[face] || !test(face)) continue;
    std::vector<Index> piece =
        flood(relief, face, seen, [&](Index side) { return test(relief.across(side)); });
    if (const double area = area_of(relief, piece); area > most) {
      most = area;
      best = std::move(piece);
    }
  }
  return best;
}

}  // namespace seamline::shape
