#include "layout/finish/bends.h"

#include <seamline/geometry/mesh/folds.hpp>
#include "common/chain_sides.h"
#include "layout/sheets/material_folds.h"

namespace seamline {
namespace {

constexpr double even_angle = pi / 180;
/// In millimetres: half the width of the printed line.
constexpr double straight_enough = 0.06;
/// An edge stands out if it bends this many times as much as all others near it that are no creases.
constexpr double least_contrast = 4;
/// A short chain must lie between faces that are all but flat.
constexpr double short_contrast = 30;
/// Of a bend's length.
constexpr double least_standing_out = 0.7;

/// Of a very tight radius. Its own angles add up to the bend, where each would show all of it as a sliver.
bool is_strip(const Mesh& mesh, Index face) {
  constexpr double widest = 0.1;  // Millimetres.
  return std::min({mesh.length(3 * face), mesh.length(3 * face + 1), mesh.length(3 * face + 2)}) < widest;
}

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
    const bool by_strip = is_strip(mesh, side / 3) || is_strip(mesh, other / 3);
    if (!by_strip && is_back_of_sliver(mesh, side)) continue;
    const double angle = by_strip ? bend_at(mesh, side) : material_bend(mesh, side);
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
  return {flat.piece[sides[0] / 3], simplified(points, straight_enough), (range.low[0] + range.high[0]) / 2,
          range.size()[0] <= even_angle};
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
        if (stands_out(creases, mesh, side, is_long ? least_contrast : short_contrast))
          standing_out += mesh.length(side);
      }
      const bool crosses = creases.on_border[chain.front()] != 0 && creases.on_border[chain.back()] != 0;
      if ((is_long && crosses && line.even) || standing_out >= least_standing_out * length)
        bends.push_back(line);
    }
  }
  return bends;
}

}  // namespace seamline
