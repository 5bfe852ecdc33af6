#include "layout/finish/material_folds.h"

#include <seamline/geometry/mesh/folds.hpp>

namespace seamline {
namespace {

/// A sliver is lower than both: these millimetres, which a printed line covers, and this share of its length.
constexpr double sliver_height = 0.05;
constexpr double sliver_aspect = 0.02;
/// More of them side by side are the strips of a curved surface.
constexpr int most_slivers = 4;
/// The radians by which the rounding that made a sliver may have tilted the faces beside it.
constexpr double sliver_tilt = pi / 180;
/// A strip has a side of less than these millimetres.
constexpr double widest_strip = 0.1;

Index longer_of(const Mesh& mesh, Index a, Index b) { return mesh.length(a) >= mesh.length(b) ? a : b; }

Index longest_side(const Mesh& mesh, Index face) {
  return longer_of(mesh, 3 * face, longer_of(mesh, 3 * face + 1, 3 * face + 2));
}

bool is_sliver(const Mesh& mesh, Index face) {
  const double length = mesh.length(longest_side(mesh, face));
  return 2 * mesh.area(face) <= length * std::min(sliver_height, sliver_aspect * length);
}

bool is_strip(const Mesh& mesh, Index face) {
  return std::min({mesh.length(3 * face), mesh.length(3 * face + 1), mesh.length(3 * face + 2)}) <
         widest_strip;
}

/// The first face that is no sliver, from `side` inwards, or `none`.
Index solid_face(const Mesh& mesh, Index side) {
  for (int slivers = 0; slivers <= most_slivers && side != none; ++slivers) {
    if (!is_sliver(mesh, side / 3)) return side / 3;
    side = mesh.twin[longer_of(mesh, next_side(side), previous_side(side))];
  }
  return none;
}

MaterialBend own_bend(const Mesh& mesh, Index side) {
  const double angle = bend_at(mesh, side);
  return {angle, is_fold(mesh, side) ? angle : 0};
}

}  // namespace

MaterialBend material_bend(const Mesh& mesh, Index side) {
  const Index twin = mesh.twin[side];
  const Index own = solid_face(mesh, side);
  const Index other = solid_face(mesh, twin);
  if (own == none || other == none || (own == side / 3 && other == twin / 3)) return own_bend(mesh, side);
  const double angle =
      bend_between(mesh.normal(own), mesh.normal(other), mesh.corner(next_side(side)) - mesh.corner(side));
  const auto is_back = [&](Index near, Index solid) {
    return solid != near / 3 && near == longest_side(mesh, near / 3);
  };
  return {angle, std::abs(angle) < sliver_tilt ? 0 : angle, is_back(side, own) || is_back(twin, other)};
}

MaterialBend crease_bend(const Mesh& mesh, Index side) {
  const bool by_strip = is_strip(mesh, side / 3) || is_strip(mesh, mesh.twin[side] / 3);
  return by_strip ? own_bend(mesh, side) : material_bend(mesh, side);
}

}  // namespace seamline
