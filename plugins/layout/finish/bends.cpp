#include "layout/finish/bends.h"

#include <seamline/geometry/mesh/folds.hpp>
#include "common/chain_sides.h"
#include "layout/finish/material_folds.h"

namespace seamline {
namespace {

/// All are tolerances.
struct CreaseSettings {
  double even_angle = pi / 180;
  double straight_enough = 0.06;  ///< Millimetres: half the width of the printed line.
  /// An edge stands out if it bends this many times as much as all others near it that are no creases.
  double least_contrast = 4;
  double short_contrast = 30;       ///< A short chain must lie between faces that are all but flat.
  double least_standing_out = 0.7;  ///< The share of a bend's length that must stand out.
};
constexpr CreaseSettings creasing;

bool stands_out(const Creases& creases, const Mesh& mesh, Index side, double contrast) {
  double most = 0;
  for (const Index face : {side / 3, mesh.twin[side] / 3}) {
    for (const Index vertex : mesh.triangles[face]) most = std::max(most, creases.roughness[vertex]);
  }
  return std::abs(creases.angles[side]) >= contrast * most;
}

}  // namespace

Creases::Creases(const Mesh& mesh, const Seams& seams, double least_angle)
    : angles(mesh.twin.size()),
      on_border(mesh.positions.size()),
      count(on_border.size()),
      roughness(count.size()) {
  for (const std::vector<Index>& loop : seams.loops) {
    for (const Index side : loop) on_border[tail(mesh.triangles, side)] = 1;
  }
  for (Index side = 0; side < angles.size(); ++side) {
    const Index other = mesh.twin[side];
    if (other > side || seams.apart[side] != 0) continue;
    const auto [angle, fold, is_doubled] = crease_bend(mesh, side);
    if (is_doubled) continue;
    for (const Index own : {side, other}) {
      const Index vertex = tail(mesh.triangles, own);
      if (std::abs(angle) >= least_angle) {
        angles[own] = angle;
        ++count[vertex];
      } else {
        roughness[vertex] = std::max(roughness[vertex], std::abs(angle));
      }
    }
  }
}

BendLine Creases::line_along(const FlatPieces& flat, std::span<const Index> sides) const {
  Line points{flat.uv[sides[0]]};
  Box<1> range;
  for (const Index side : sides) {
    points.push_back(flat.uv[next_side(side)]);
    range.add(Vec<1>{angles[side]});
  }
  return {flat.piece[sides[0] / 3], simplified(points, creasing.straight_enough),
          (range.low[0] + range.high[0]) / 2, range.size()[0] <= creasing.even_angle};
}

std::vector<BendLine> find_bends(const FlatPieces& flat, const Seams& seams, double least_angle,
                                 double span) {
  const Mesh& mesh = flat.mesh;
  const Creases creases(mesh, seams, least_angle);
  std::vector<BendLine> bends;
  for (const double sign : {1.0, -1.0}) {
    std::vector<std::uint8_t> marked;
    for (const double angle : creases.angles) marked.push_back(sign * angle > 0 ? 1 : 0);
    const ChainSides chain_sides(mesh, marked);
    for (const Chain& chain : chain_seams(mesh, marked, creases.on_border)) {
      const double length = length_of(chain, mesh.positions);
      const bool is_long = length >= span;
      if (!is_long && !(creases.is_anchor(chain.front()) && creases.is_anchor(chain.back()))) continue;
      const std::vector<Index> sides = chain_sides.of(chain);
      const BendLine line = creases.line_along(flat, sides);
      double standing_out = 0;
      for (const Index side : sides) {
        if (stands_out(creases, mesh, side, is_long ? creasing.least_contrast : creasing.short_contrast))
          standing_out += mesh.length(side);
      }
      const bool crosses = creases.on_border[chain.front()] != 0 && creases.on_border[chain.back()] != 0;
      if ((is_long && crosses && line.even) || standing_out >= creasing.least_standing_out * length)
        bends.push_back(line);
    }
  }
  return bends;
}

std::vector<BendLine> find_edge_folds(const FlatPieces& flat, const Seams& seams) {
  std::vector<BendLine> folds;
  for (Index side = 0; side < flat.uv.size(); ++side) {
    if (flat.mesh.twin[side] > side || seams.apart[side] != 0 || flat.is_own_seam(side)) continue;
    if (const MaterialBend bend = material_bend(flat.mesh, side); bend.fold != 0 && !bend.is_doubled)
      folds.push_back({flat.piece[side / 3], {flat.uv[side], flat.uv[next_side(side)]}, bend.fold, true});
  }
  return folds;
}

}  // namespace seamline
