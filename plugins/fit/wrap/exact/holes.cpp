#include "fit/wrap/exact/holes.h"

#include <seamline/geometry/matrix3.hpp>
#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include "cut/repair/chains.h"
#include "cut/repair/level_split.h"

namespace seamline::wrapping {
namespace {

/// The cosine between a lid and the faces at its rim. A steeper lid closes the end of a tube.
constexpr double least_lid_agreement = 0.7;
/// The longest edge at a hole, over its mean width. Longer ones would cut off its corners.
constexpr double hole_edge = 0.45;
/// A hole that is narrower than this share of its rim's length is a crack, and would take too many faces.
constexpr double narrowest_hole = 0.03;
/// Each round of refining may at most halve the edges.
constexpr int most_refinings = 12;

double perimeter_of(const Rim& rim) {
  double length = 0;
  for (std::size_t i = 0; i < rim.points.size(); ++i)
    length += norm(rim.points[i] - rim.points[(i + 1) % rim.points.size()]);
  return length;
}

/// A circle's diameter, and a square's side.
double width_of(const Rim& rim) { return 2 * norm(rim.normal) / perimeter_of(rim); }

/// From the rim as it is seen along its normal. Negative inside.
double distance_from(const Rim& rim, const Vec3& point) {
  const Vec3 normal = unit_or_zero(rim.normal);
  const auto flat = [&](const Vec3& p) { return p - point - dot(p - point, normal) * normal; };
  double least = infinity;
  double angle = 0;
  for (std::size_t i = 0; i < rim.points.size(); ++i) {
    const Vec3 a = flat(rim.points[i]);
    const Vec3 b = flat(rim.points[(i + 1) % rim.points.size()]);
    least = std::min(least, squared_distance(Vec3{}, a, b));
    angle += std::atan2(dot(cross(a, b), normal), dot(a, b));
  }
  return (std::abs(angle) > pi ? -1 : 1) * std::sqrt(least);
}

/// Calls visit(hole, face) for the faces that may reach into each hole. They hang together with the one
/// under its centre, so another wall behind it is safe.
template <class Visit>
void each_face_at(const Mesh& mesh, std::span<const Rim> holes, const Visit& visit) {
  const ClosestPoints closest(mesh);
  std::vector<const Rim*> seen(mesh.triangles.size());
  for (const Rim& hole : holes) {
    const Foot foot = closest.nearest_facing(hole.centre, hole.normal).foot;
    if (foot.face == none) continue;
    seen[foot.face] = &hole;
    for (std::vector<Index> open{foot.face}; !open.empty();) {
      const Index face = open.back();
      open.pop_back();
      visit(hole, face);
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        const Index next = mesh.twin[side] / 3;
        if (mesh.twin[side] == none || seen[next] == &hole || dot(mesh.normal(next), hole.normal) <= 0)
          continue;
        const bool is_near = distance_from(hole, 0.5 * (mesh.corner(side) + mesh.corner(next_side(side)))) <
                             mesh.length(side) / 2;
        if (is_near || (face == foot.face)) seen[open.emplace_back(next)] = &hole;
      }
    }
  }
}

}  // namespace

std::vector<Rim> rims_of(const Mesh& mesh) {
  std::vector<Rim> rims;
  for (const Chart& chart : split_into_charts(mesh, {})) {
    for (const Loop& loop : chart.loops) {
      Rim& rim = rims.emplace_back();
      for (const Index side : loop.sides) {
        rim.points.push_back(mesh.corner(rim.sides.emplace_back(chart.mesh_side(side))));
        rim.centre += (1 / static_cast<double>(loop.size())) * rim.points.back();
      }
      for (const Index side : rim.sides)
        rim.normal += cross(mesh.corner(next_side(side)) - rim.centre, mesh.corner(side) - rim.centre);
    }
  }
  return rims;
}

std::vector<Rim> small_holes(const Mesh& mesh, double longest) {
  std::vector<Rim> rims = rims_of(mesh);
  std::erase_if(rims, [&](const Rim& rim) {
    const auto is_steep = [&](Index side) {
      const Vec3 lid = cross(mesh.corner(next_side(side)) - rim.centre, mesh.corner(side) - rim.centre);
      return dot(lid, rim.normal) <= 0 ||
             dot(unit_or_zero(mesh.normal(side / 3)), unit_or_zero(rim.normal)) < least_lid_agreement;
    };
    const double length = perimeter_of(rim);
    return length > longest || std::ranges::any_of(rim.sides, is_steep) ||
           width_of(rim) < narrowest_hole * length;
  });
  return rims;
}

Surface with_lids(const Surface& surface, std::span<const Rim> holes) {
  if (holes.empty()) return surface;
  const Mesh mesh = mesh_of(surface);
  Remesh made{{mesh.positions.begin(), mesh.positions.end()}, {mesh.triangles.begin(), mesh.triangles.end()}};
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    made.parents.push_back(face);
    made.weights.insert(made.weights.end(), identity3.begin(), identity3.end());
  }
  for (const Rim& hole : holes) {
    for (const Index side : hole.sides) {
      made.triangles.push_back({head(mesh.triangles, side), tail(mesh.triangles, side),
                                static_cast<Index>(made.positions.size())});
      made.parents.push_back(side / 3);
      made.weights.insert(made.weights.end(),
                          {identity3[next_side(side) % 3], identity3[side % 3], {1.0 / 3, 1.0 / 3, 1.0 / 3}});
    }
    made.positions.push_back(hole.centre);
  }
  return surface.remeshed(made);
}

Surface with_holes(Surface surface, std::span<const Rim> holes) {
  if (holes.empty()) return surface;
  for (int round = 0; round < most_refinings; ++round) {
    const Mesh mesh = mesh_of(surface);
    std::vector<double> longest(mesh.triangles.size(), infinity);
    each_face_at(mesh, holes, [&](const Rim& hole, Index face) {
      const double own =
          std::max({mesh.length(3 * face), mesh.length(3 * face + 1), mesh.length(3 * face + 2)});
      longest[face] = std::min(longest[face], std::max(hole_edge * width_of(hole), 0.6 * own));
    });
    surface = refined(surface, longest);
    if (surface.triangles().size() == longest.size()) break;
  }

  const Mesh mesh = mesh_of(surface);
  std::vector<double> heights(mesh.positions.size(), norm(mesh.bounds().size()));
  each_face_at(mesh, holes, [&](const Rim& hole, Index face) {
    for (const Index v : mesh.triangles[face])
      heights[v] = std::min(heights[v], distance_from(hole, mesh.positions[v]));
  });
  const LevelSplit split = split_at_zero(mesh, std::move(heights));
  Remesh left;
  std::vector<Index> places(split.mesh.positions.size(), none);
  for (Index face = 0; face < split.is_above.size(); ++face) {
    if (!split.is_above[face]) continue;
    for (Index& v : left.triangles.emplace_back(split.mesh.triangles[face])) {
      if (places[v] == none) {
        places[v] = static_cast<Index>(left.positions.size());
        left.positions.push_back(split.mesh.positions[v]);
      }
      v = places[v];
    }
    left.parents.push_back(split.mesh.parents[face]);
    for (Index k = 0; k < 3; ++k) left.weights.push_back(split.mesh.weights[3 * face + k]);
  }
  return surface.remeshed(left);
}

}  // namespace seamline::wrapping
