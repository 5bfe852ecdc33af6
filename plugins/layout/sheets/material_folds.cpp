#include "layout/sheets/material_folds.h"

#include <seamline/geometry/mesh/folds.hpp>

namespace seamline {
namespace {

/// A sliver is lower than both: these millimetres, which a printed line covers, and this share of its length.
constexpr double sliver_height = 0.05;
constexpr double sliver_aspect = 0.02;
/// More of them side by side are the strips of a curved surface.
constexpr int most_slivers = 4;
/// What the rounding that made a sliver may have done to the faces beside it.
constexpr double least_fold = pi / 180;

Index longer_of(const Mesh& mesh, Index a, Index b) { return mesh.length(a) >= mesh.length(b) ? a : b; }

Index longest_side(const Mesh& mesh, Index face) {
  return longer_of(mesh, 3 * face, longer_of(mesh, 3 * face + 1, 3 * face + 2));
}

bool is_sliver(const Mesh& mesh, Index face) {
  const double length = mesh.length(longest_side(mesh, face));
  return 2 * mesh.area(face) <= length * std::min(sliver_height, sliver_aspect * length);
}

/// The first face that is no sliver, from `side` inwards, or `none`.
Index solid_face(const Mesh& mesh, Index side) {
  for (int slivers = 0; slivers <= most_slivers && side != none; ++slivers) {
    if (!is_sliver(mesh, side / 3)) return side / 3;
    side = mesh.twin[longer_of(mesh, next_side(side), previous_side(side))];
  }
  return none;
}

/// Null if there is no sliver at this edge, or no end of them.
std::optional<double> bend_across_slivers(const Mesh& mesh, Index side) {
  const Index own = solid_face(mesh, side);
  const Index other = solid_face(mesh, mesh.twin[side]);
  if (own == none || other == none || (own == side / 3 && other == mesh.twin[side] / 3)) return std::nullopt;
  return bend_between(mesh.normal(own), mesh.normal(other), mesh.corner(next_side(side)) - mesh.corner(side));
}

}  // namespace

double material_bend(const Mesh& mesh, Index side) {
  const std::optional<double> across = bend_across_slivers(mesh, side);
  return across ? *across : bend_at(mesh, side);
}

Role material_fold(const Mesh& mesh, Index side) {
  const std::optional<double> across = bend_across_slivers(mesh, side);
  if (across ? std::abs(*across) < least_fold : !is_fold(mesh, side)) return Role::mark;
  return material_bend(mesh, side) > 0 ? Role::mountain : Role::valley;
}

bool is_back_of_sliver(const Mesh& mesh, Index side) {
  const auto is_back = [&](Index own) {
    return own == longest_side(mesh, own / 3) && is_sliver(mesh, own / 3);
  };
  return (is_back(side) || is_back(mesh.twin[side])) && bend_across_slivers(mesh, side);
}

}  // namespace seamline
