#include "prepare/union/rays.h"

namespace seamline::uniting {

std::vector<Hit> Rays::hits(const Vec3& point, const Vec3& way, double near, double far) const {
  constexpr double rounding = 1e-12;
  const auto reaches = [&](const Box<3>& box) {
    double enters = near;
    double leaves = far;
    for (int k = 0; k < 3; ++k) {
      if (way[k] == 0) {
        if (point[k] < box.low[k] || point[k] > box.high[k]) return false;
        continue;
      }
      const auto [low, high] =
          std::minmax({(box.low[k] - point[k]) / way[k], (box.high[k] - point[k]) / way[k]});
      enters = std::max(enters, low - rounding * std::abs(low));
      leaves = std::min(leaves, high + rounding * std::abs(high));
    }
    return enters <= leaves;
  };
  std::vector<Hit> found;
  tree_.any(reaches, [&](Index face) {
    const Corners corners = corners_of(mesh_, face);
    const Corners arms{corners[0] - point, corners[1] - point, corners[2] - point};
    Vec3 weights;
    for (int k = 0; k < 3; ++k) weights[k] = dot(way, cross(arms[(k + 1) % 3], arms[(k + 2) % 3]));
    const auto [least, most] = std::ranges::minmax(weights);
    if (!(least > 0 || most < 0)) return false;
    const Vec3 normal = mesh_.normal(face);
    const double distance = dot(arms[0], normal) / dot(way, normal);
    const double doubt = rounding * (dot(arms[0], arms[0]) + dot(arms[1], arms[1]));
    if (distance >= near && distance <= far)
      found.push_back({distance, face, least > 0, least > doubt || most < -doubt});
    return false;
  });
  std::ranges::sort(found, {}, [](const Hit& hit) { return std::pair(hit.distance, hit.face); });
  return found;
}

bool Rays::comes_near(const Corners& triangle, double reach) const {
  const auto is_to_one_side = [&](const Corners& own, const Corners& plane) {
    const Vec3 normal = cross(plane[1] - plane[0], plane[2] - plane[0]);
    const auto [low, high] = std::minmax(
        {dot(own[0] - plane[0], normal), dot(own[1] - plane[0], normal), dot(own[2] - plane[0], normal)});
    return std::max(low, -high) > reach * norm(normal);
  };
  const Box<3> box = box_around(triangle);
  return tree_.any([&](const Box<3>& other) { return box.meets(other, reach); },
                   [&](Index face) {
                     const Corners other = corners_of(mesh_, face);
                     return !is_to_one_side(triangle, other) && !is_to_one_side(other, triangle);
                   });
}

Vec3 spread_direction(Index number) {
  // The inverse powers of the plastic number spread points evenly over a square.
  const double height = 2 * std::fmod(0.3183 + 0.7548776662 * number, 1.0) - 1;
  const Vec2 across = std::sqrt(1 - height * height) * direction(2 * pi * (0.1415 + 0.5698402910 * number));
  return {across[0], across[1], height};
}

double winding_of_rim(const Mesh& mesh, std::span<const Index> rim, const Vec3& point, const Vec3& way) {
  double half_angles = 0;
  for (const Index side : rim) {
    const Vec3 a = unit_or_zero(mesh.corner(side) - point);
    const Vec3 b = unit_or_zero(mesh.corner(next_side(side)) - point);
    half_angles += std::atan2(-dot(way, cross(a, b)), 1 + dot(a, b) - dot(a + b, way));
  }
  return half_angles / (2 * pi);
}

}  // namespace seamline::uniting
