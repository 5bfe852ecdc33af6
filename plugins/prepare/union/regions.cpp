#include "prepare/union/regions.h"

#include <set>

namespace seamline::uniting {

Regions::Regions(const UnionInput& input, double noise) : mesh_(input.mesh), noise_(noise) {
  constexpr double flat_angle = 1e-3;  // A twentieth of a degree: no fold is drawn there.
  constexpr double same_value = 2e-4;  // A fifth of a texel at 1,024, and less than a step of a colour.
  std::vector<std::uint8_t> border(mesh_.twin.size());
  parallel_each(border.size(), [&](Index side) {
    const Index twin = mesh_.twin[side];
    if (twin == none || twin < side) return;
    const Index face = side / 3;
    const auto differs = [&](std::span<const Index> values) {
      return !values.empty() && values[face] != values[twin / 3];
    };
    const auto jumps = [&](auto values) {
      return !values.empty() &&
             std::ranges::any_of(std::array{twin, next_side(twin), previous_side(twin)}, [&](Index corner) {
               const Foot foot{face, weights_in_plane(mesh_, face, mesh_.corner(corner))};
               return !(norm(value_at(values, foot) - values[corner]) < same_value);
             });
    };
    const Vec3 normal = unit_or_zero(mesh_.normal(face));
    const double rise = std::abs(dot(mesh_.corner(previous_side(twin)) - mesh_.corner(side), normal));
    border[side] = border[twin] =
        rise > 10 * noise || angle_between(normal, mesh_.normal(twin / 3)) > flat_angle ||
        differs(input.material) || differs(input.group) || (!input.seam.empty() && input.seam[side] != 0) ||
        (!input.own_seam.empty() && (input.own_seam[side] | input.own_seam[twin]) != 0) || jumps(input.uv) ||
        jumps(input.colour);
  });
  labels_ = label_pieces(mesh_.twin, border).of;
}

Foot Regions::foot(Index face, const Vec3& point) const {
  Nearest best = nearest_in_face(mesh_, face, point);
  if (best.squared_distance <= noise_ * noise_) return best.foot;
  // Nearest first, so that it also finds its way round a fan or a notch.
  constexpr std::size_t most_faces = 256;
  std::set<std::pair<double, Index>> due{{best.squared_distance, face}};
  std::set<Index> seen{face};
  while (!due.empty() && seen.size() < most_faces && best.squared_distance > noise_ * noise_) {
    const Index from = due.extract(due.begin()).value().second;
    for (const Index twin : mesh_.twin.subspan(3 * from, 3)) {
      if (twin == none || of(twin / 3) != of(face) || !seen.insert(twin / 3).second) continue;
      const Nearest near = nearest_in_face(mesh_, twin / 3, point);
      due.emplace(near.squared_distance, twin / 3);
      if (near.squared_distance < best.squared_distance) best = near;
    }
  }
  return best.foot;
}

}  // namespace seamline::uniting
