#include "cut/variational/tidy.h"

#include <map>

namespace seamline::variational {
namespace {

/// How much of each arm of a triple point is pulled straight, in faces.
constexpr double arm_length = 1.5;
constexpr int pulling_rounds = 300;

/// Moves the cut away from the vertices that it nearly passes through. To hold back only the nearest
/// crossings would put a tiny arc round each of them.
Levels with_clearance(const Mesh& mesh, const Levels& levels) {
  const std::vector<Index> region = levels.regions();
  Levels clear = levels;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const auto lead = [&](Index v, Index other) { return levels[region[other]][v] - levels[region[v]][v]; };
    const auto keep_from = [&](Index v, Index other) {
      double& own = clear[region[v]][v];
      own = std::min(own, levels[region[other]][v] - seam_clearance * lead(other, v));
    };
    keep_from(tail(mesh.triangles, side), head(mesh.triangles, side));
    keep_from(head(mesh.triangles, side), tail(mesh.triangles, side));
  }
  return clear;
}

/// The places near triple points, each with the places that it is joined to.
std::map<Index, std::vector<Index>> arms_of(const Domain& domain, const Partition& cut) {
  std::map<Index, std::vector<Index>> arms;
  for (const CutPoint& junction : cut.points) {
    if (junction.across != none) continue;
    arms[junction.place].push_back(cut.points[junction.next].place);
    double left = arm_length * domain.sizes[junction.face] - junction.length;
    for (const CutPoint* point = &cut.points[junction.next]; point->across != none && point->next != none;
         point = &cut.points[point->next]) {
      arms[point->place] = {cut.points[point->previous].place, cut.points[point->next].place};
      if ((left -= point->length) < 0) break;
    }
  }
  return arms;
}

/// A step of Weiszfeld's iteration towards the least sum of distances from the `others`.
Vec3 pulled(const Mesh& mesh, const Foot& own, const std::vector<Index>& others,
            const std::vector<Foot>& places, double least_distance) {
  const Vec3 here = position_of(mesh, own);
  Vec3 sum{};
  double weights = 0;
  for (const Index other : others) {
    const Vec3 there = position_of(mesh, places[other]);
    const double weight = 1 / (norm(there - here) + least_distance);
    sum += weight * there;
    weights += weight;
  }
  const Vec3 goal = (1 / weights) * sum;
  const auto arm = [&](Index k) { return mesh.corner(3 * own.face + k % 3) - goal; };
  Vec3 at{};
  if (others.size() == 2) {
    const auto across =
        static_cast<Index>(std::min_element(own.weights.begin(), own.weights.end()) - own.weights.begin());
    const Vec3 edge = arm(across + 2) - arm(across + 1);
    const double share =
        std::clamp(dot(arm(across + 2), edge) / dot(edge, edge), seam_clearance, 1 - seam_clearance);
    at[(across + 1) % 3] = share;
    at[(across + 2) % 3] = 1 - share;
    return at;
  }
  const Vec3 normal = mesh.normal(own.face);
  for (Index k = 0; k < 3; ++k)
    at[k] = std::max(dot(cross(arm(k + 1), arm(k + 2)), normal) / dot(normal, normal), seam_clearance / 2);
  return (1 / (at[0] + at[1] + at[2])) * at;
}

}  // namespace

Partition tidy_partition(const Domain& domain, const Levels& levels) {
  const Partition cut(domain, with_clearance(domain.mesh, levels));
  std::vector<Foot> places(cut.place_count);
  for (const CutPoint& point : cut.points) places[point.place] = point.foot;
  const auto arms = arms_of(domain, cut);
  for (int round = 0; round < pulling_rounds; ++round) {
    for (const auto& [place, others] : arms) {
      Foot& own = places[place];
      own.weights =
          pulled(domain.mesh, own, others, places, seam_clearance * domain.unit * domain.sizes[own.face]);
    }
  }
  return {domain, levels, places};
}

}  // namespace seamline::variational
