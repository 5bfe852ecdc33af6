#include "prepare/resample/planes.h"

#include <map>
#include <set>

#include <seamline/geometry/mesh/folds.hpp>

namespace seamline {
namespace {

/// A region counts if it is as large as this many new faces are on average.
constexpr double least_region = 2;
/// A new face belongs to the region under its centre if it leans by less, and its vertices are nearer than
/// this share of the diagonal.
constexpr double most_lean = 10 * pi / 180;
constexpr double nearness = 3e-3;
/// Planes that meet at 20 degrees need this many to agree to rounding.
constexpr int most_projections = 400;

struct Plane {
  Vec3 normal{};  ///< At first as long as twice the area.
  Vec3 point{};
  int faces = 0;

  double height(const Vec3& p) const { return dot(normal, p - point); }
};

}  // namespace

void restore_planes(const Mesh& original, Remesh& mesh) {
  std::vector<std::uint8_t> bent(original.twin.size());
  parallel_each(bent.size(), [&](Index side) {
    const Index other = original.twin[side];
    bent[side] = other == none || std::min(original.area(side / 3), original.area(other / 3)) == 0 ||
                 !is_coplanar(original, side);
  });
  const DisjointSets::Labels regions = label_pieces(original.twin, bent);
  std::vector<Plane> planes(regions.count);
  for (Index face = 0; face < regions.of.size(); ++face) {
    Plane& plane = planes[regions.of[face]];
    plane = {plane.normal + original.normal(face), original.corner(3 * face), plane.faces + 1};
  }
  const double least_area =
      least_region * surface_area(original) / static_cast<double>(mesh.triangles.size());
  for (Plane& plane : planes) {
    const double area = norm(plane.normal) / 2;
    plane.normal = (plane.faces > 1 && area >= least_area ? 0.5 / area : 0) * plane.normal;
  }

  const double near = nearness * norm(original.bounds().size());
  const Mesh made{mesh.positions, mesh.triangles};
  std::map<Index, std::set<Index>> planes_at;
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const Triangle& t = mesh.triangles[face];
    const Index region = regions.of[mesh.parents[face]];
    const Plane& plane = planes[region];
    const auto is_near = [&](Index v) { return std::abs(plane.height(mesh.positions[v])) <= near; };
    if (dot(plane.normal, made.normal(face)) <= std::cos(most_lean) * norm(made.normal(face)) ||
        !std::all_of(t.begin(), t.end(), is_near)) {
      continue;
    }
    for (const Index v : t) planes_at[v].insert(region);
  }
  for (const auto& [vertex, own] : planes_at) {
    Vec3 point = mesh.positions[vertex];
    for (int round = 0; round < most_projections; ++round) {
      for (const Index region : own) point = point - planes[region].height(point) * planes[region].normal;
    }
    if (norm(point - mesh.positions[vertex]) <= 2 * near) mesh.positions[vertex] = point;
  }
}

}  // namespace seamline
