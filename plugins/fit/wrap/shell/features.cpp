#include "fit/wrap/shell/features.h"

#include <seamline/geometry/mesh/angles.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/mesh/folds.hpp>
#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {
namespace {

/// A crease goes on while it bends by this share of the least angle.
constexpr double fading = 0.5;
constexpr double sharpest_crease_turn = pi / 6;
/// A crease bends this many times as much as the other edges at its faces do on average.
constexpr double least_contrast = 5;
/// A crease zigzags if it turns by this many radians, one way and then the other.
constexpr double zigzag_turn = 0.2;
/// The least length of a set of creases that hang together, in roots of the area.
constexpr double least_length = 0.15;
/// Share of their length that must stand out.
constexpr double least_standing_out = 0.8;
/// Where more of it lies between forks that are one edge apart, it is the facets of a coarse mesh, unless
/// those are all there is to the shape.
constexpr double most_tangled = 0.5;
constexpr std::size_t most_facet_edges = 100;
/// The angle defects around a tip add up to less than this share of its own.
constexpr double most_around_tip = 0.2;

/// Takes the creases on from their loose ends, as straight as can be, while they still bend.
void extend(const Mesh& mesh, std::span<const double> bends, double least,
            std::vector<std::uint8_t>& crease) {
  for (Index first = 0; first < crease.size(); ++first) {
    for (Index side = first; side != none && crease[side] != 0;) {
      int degree = 0;
      each_corner_around(mesh.twin, next_side(side), [&](Index c) { degree += crease[c]; });
      if (degree != 1) break;
      side = straightest_after(mesh, side, sharpest_crease_turn, [&](Index c) {
        return bends[c] * bends[side] > 0 && std::abs(bends[c]) >= least;
      });
      if (side != none) crease[side] = crease[mesh.twin[side]] = 1;
    }
  }
}

}  // namespace

Index straightest_after(const Mesh& mesh, Index side, double most_turn,
                        const std::function<bool(Index)>& admits) {
  const auto way = [&](Index own) { return mesh.corner(next_side(own)) - mesh.corner(own); };
  std::pair<double, Index> best{most_turn, none};
  each_corner_around(mesh.twin, next_side(side), [&](Index next) {
    if (admits(next)) best = std::min(best, {angle_between(way(side), way(next)), next});
  });
  return best.second;
}

std::vector<std::uint8_t> find_creases(const Mesh& mesh, double least_angle) {
  const std::size_t sides = mesh.twin.size();
  std::vector<double> bends(sides);
  std::vector<std::uint8_t> crease(sides);
  for (Index side = 0; side < sides; ++side) {
    if (mesh.twin[side] != none) bends[side] = bend_at(mesh, std::min(side, mesh.twin[side]));
    crease[side] = std::abs(bends[side]) > least_angle;
  }
  extend(mesh, bends, fading * least_angle, crease);

  DisjointSets sets(mesh.positions.size());
  std::vector<int> degree(mesh.positions.size());
  std::vector<Vec3> kinks(mesh.positions.size());
  std::vector<Vec2> rough(mesh.positions.size());  // The other edges' summed bends, and their number.
  for (Index side = 0; side < sides; ++side) {
    const Index v = tail(mesh.triangles, side);
    if (crease[side] != 0) sets.join(v, head(mesh.triangles, side));
    degree[v] += crease[side];
    if (crease[side] == 0)
      rough[v] += Vec2{std::abs(bends[side]), 1};
    else
      kinks[v] += unit_or_zero(mesh.corner(next_side(side)) - mesh.corner(side));
  }
  struct Totals {
    double length = 0, standing_out = 0, tangled = 0;
    std::size_t tangled_edges = 0;
  };
  std::vector<Totals> totals(mesh.positions.size());
  for (Index side = 0; side < sides; ++side) {
    if (crease[side] == 0 || mesh.twin[side] < side) continue;
    Vec2 around{};
    for (const Index own : rim_of(side, mesh.twin[side])) around += rough[tail(mesh.triangles, own)];
    Totals& own = totals[sets.find(tail(mesh.triangles, side))];
    own.length += mesh.length(side);
    const Index a = tail(mesh.triangles, side);
    const Index b = head(mesh.triangles, side);
    const bool zigzags =
        degree[a] == 2 && degree[b] == 2 && dot(kinks[a], kinks[b]) < -zigzag_turn * zigzag_turn;
    if (!zigzags && std::abs(bends[side]) * around[1] >= least_contrast * around[0])
      own.standing_out += mesh.length(side);
    if (degree[a] > 2 && degree[b] > 2) {
      own.tangled += mesh.length(side);
      ++own.tangled_edges;
    }
  }
  const double extent = std::sqrt(surface_area(mesh));
  for (Index side = 0; side < sides; ++side) {
    const Totals& own = totals[sets.find(tail(mesh.triangles, side))];
    if (own.length < least_length * extent || own.standing_out < least_standing_out * own.length ||
        (own.tangled > most_tangled * own.length && own.tangled_edges > most_facet_edges))
      crease[side] = 0;
  }
  return crease;
}

std::vector<double> inner_defects(const Mesh& mesh, std::span<const std::uint8_t> seam) {
  std::vector<double> sums(mesh.positions.size());
  for (Index c = 0; c < mesh.twin.size(); ++c)
    sums[tail(mesh.triangles, c)] += seam[c] != 0 || mesh.twin[c] == none ? -infinity : corner_angle(mesh, c);
  for (double& sum : sums) sum = sum > 0 ? 2 * pi - sum : 0;
  return sums;
}

std::vector<Vec3> find_tips(const Mesh& mesh, std::span<const std::uint8_t> seam, double least, double most) {
  const std::vector<double> defects = inner_defects(mesh, seam);
  std::vector<double> around(defects.size());  // With their signs, since sampling gives both.
  std::vector<double> rival(defects.size());
  for (Index side = 0; side < seam.size(); ++side) {
    const Index v = tail(mesh.triangles, side);
    around[v] += defects[head(mesh.triangles, side)];
    rival[v] = std::max(rival[v], std::abs(defects[head(mesh.triangles, side)]));
  }
  std::vector<Vec3> tips;
  for (Index v = 0; v < defects.size(); ++v) {
    if (defects[v] > least && defects[v] < most &&
        std::max(std::abs(around[v]), rival[v]) < most_around_tip * defects[v])
      tips.push_back(mesh.positions[v]);
  }
  return tips;
}

}  // namespace seamline::wrapping
