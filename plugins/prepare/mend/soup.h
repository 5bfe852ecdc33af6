// The faces while they are mended.
#pragma once

#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/mesh/mesh.hpp>
#include "common/findings.h"

namespace seamline {

/// In radians: faces at an edge that are closer than this lie on each other. It is well above the rounding of
/// single precision, and sharper than any real edge.
inline constexpr double coincident = 1e-3;

/// A vertex that lies on a side.
struct Split {
  Index side;
  double along;  ///< From 0 to 1.
  Index vertex;
};

struct Soup {
  Soup(const Mesh& mesh, std::span<const Index> polygon_numbers);

  Mesh input;
  std::span<const Index> polygons;
  /// The input's area. Its root is the size that tolerances refer to: it does not mind turning.
  double area = 0;

  std::vector<Triangle> triangles;  ///< On the input's vertices.
  std::vector<Index> twin;          ///< The joints that the file itself makes.
  std::vector<Index> parents;       ///< These two as in Remesh.
  std::vector<Vec3> weights;
  std::vector<Index> place;  ///< Per vertex: the first one that counts as the same point.

  std::vector<std::array<Index, 2>> merged;  ///< Vertices that a collapse moved, and where to, in that order.

  Mesh mesh() const { return {input.positions, triangles, twin, input.numbers}; }
  Index from(Index side) const { return place[tail(triangles, side)]; }
  Index to(Index side) const { return place[head(triangles, side)]; }
  Index polygon(Index face) const { return polygons.empty() ? parents[face] + 1 : polygons[parents[face]]; }

  std::array<Vec3, 3> points(Index face) const {
    const Triangle& t = triangles[face];
    return {input.positions[t[0]], input.positions[t[1]], input.positions[t[2]]};
  }
  bool is_collapsed(Index face) const {
    return from(3 * face) == to(3 * face) || from(3 * face + 1) == to(3 * face + 1) ||
           from(3 * face + 2) == to(3 * face + 2);
  }
  bool is_empty(const std::array<Vec3, 3>& corners) const;
  std::vector<Index> empty_faces() const;
  /// Whether a side of an empty face may shrink to a point.
  bool is_short(double length, double longest) const;

  /// The unit vector from a side into its face, square to the side.
  Vec3 wing(Index side) const;
  /// Whether the faces of two sides along one line lie flat on each other, as a label does on a panel.
  bool lie_on_each_other(Index side, Index other) const;

  Spot face_spot(Index face) const;
  Spot edge_spot(Index side) const;
  Spot vertex_spot(Index vertex) const { return {input.positions[vertex], 0, {input.number(vertex), 0}}; }

  /// Keeps `twin` up to date.
  void drop(std::span<const std::uint8_t> marked);
  /// These three leave it void. Side k of a turned face becomes side 2 - k.
  void split(std::vector<Split> splits);
  void turn(std::span<const std::uint8_t> marked);
  void keep(std::span<const Index> faces);

  void spell_out_weights();
};

/// Files item_of(i) under place_of(i), for each i below `count`. They ascend within each place.
template <class PlaceOf, class ItemOf>
auto file_by_place(const Soup& soup, std::size_t count, const PlaceOf& place_of, const ItemOf& item_of) {
  Buckets<decltype(item_of(0))> filed(soup.place.size(), [&](const auto& expect) {
    for (std::size_t i = 0; i < count; ++i) expect(place_of(i));
  });
  for (std::size_t i = 0; i < count; ++i) filed.add(place_of(i), item_of(i));
  parallel_each(soup.place.size(), [&](std::size_t v) { std::sort(filed[v].begin(), filed[v].end()); });
  return filed;
}

/// Sides gathered by the places of their ends, in the order of those.
class EdgeGroups {
 public:
  EdgeGroups(const Soup& soup, std::span<const Index> sides);

  std::size_t size() const { return first_.size() - 1; }
  std::span<const Index> operator[](std::size_t edge) const {
    return {sides_.data() + first_[edge], sides_.data() + first_[edge + 1]};
  }

 private:
  std::vector<Index> sides_;
  std::vector<Index> first_;
};

/// The sides whose entry is `none`.
std::vector<Index> loose_sides(std::span<const Index> twin);

}  // namespace seamline
