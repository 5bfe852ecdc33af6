#include "measure/bores.h"

#include <optional>

#include "common/crossing.h"

namespace seamline {
namespace {

/// Rays around the axis, in opposite pairs.
constexpr int spokes = 8;
/// In widths of the hole: how far its wall may be from the middle, and how far the way through must be free.
constexpr double bore_reach = 3;

class RayCaster {
 public:
  explicit RayCaster(const Mesh& mesh) : mesh_(mesh), tree_(face_tree(mesh)) {}

  struct Hit {
    double distance;
    Index face = none;
  };

  /// The nearest within `reach`, on any face but `start`.
  Hit cast(const Vec3& from, const Vec3& way, double reach, Index start = none) const {
    Hit hit{reach};
    const auto meets = [&](const Box<3>& box) {
      double enter = 0;
      double leave = hit.distance;
      for (int i = 0; i < 3; ++i) {
        if (way[i] == 0 && (from[i] < box.low[i] || from[i] > box.high[i])) return false;
        if (way[i] == 0) continue;
        const auto [near, far] =
            std::minmax({(box.low[i] - from[i]) / way[i], (box.high[i] - from[i]) / way[i]});
        enter = std::max(enter, near);
        leave = std::min(leave, far);
      }
      return enter <= leave * (1 + on_edge);
    };
    tree_.any(meets, [&](Index face) {
      const Corners c = corners_of(mesh_, face);
      const Vec3 normal = mesh_.normal(face);
      const double along = dot(normal, way);
      const double distance = dot(normal, c[0] - from) / along;
      bool is_hit = face != start && distance > 0 && distance < hit.distance;
      for (int k = 0; k < 3 && is_hit; ++k)
        is_hit = dot(cross(c[k] - from, c[(k + 1) % 3] - from), way) / along > -on_edge;
      if (is_hit) hit = {distance, face};
      return false;
    });
    return hit;
  }

  /// The mean width around an axis, or 0 if the middle is inside the solid. Null if a side is open.
  std::optional<double> width(const Vec3& middle, const Vec3& across, const Vec3& axis, double reach) const {
    double sum = 0;
    for (int i = 0; i < spokes; ++i) {
      const Vec2 turned = direction(2 * pi * i / spokes);
      const Vec3 way = turned[0] * across + turned[1] * cross(axis, across);
      const Hit hit = cast(middle, way, reach);
      if (hit.face == none) return {};
      if (dot(mesh_.normal(hit.face), way) > 0) return 0;
      sum += hit.distance;
    }
    return 2 * sum / spokes;
  }

 private:
  /// So that no ray slips between two faces.
  static constexpr double on_edge = 1e-9;

  Mesh mesh_;
  BoxTree<3> tree_;
};

}  // namespace

std::vector<ShrunkBore> shrunk_bores(const Mesh& model, std::span<const Index> faces, const Mesh& result,
                                     double share) {
  if (faces.empty()) return {};
  const RayCaster before(model);
  const RayCaster after(result);
  std::vector<ShrunkBore> found;
  for (const Index face : faces) {
    const Vec3 across = unit_or_zero(model.normal(face));
    const RayCaster::Hit wall = before.cast(model.centre(face), across, infinity, face);
    if (wall.face == none) continue;
    const Vec3 middle = model.centre(face) + wall.distance / 2 * across;
    const double reach = bore_reach * wall.distance;
    const auto is_known = [&](const ShrunkBore& other) { return norm(other.at - middle) < other.before; };
    if (std::ranges::any_of(found, is_known)) continue;
    // In a hole's wall, some side runs along the hole or around it.
    for (Index i = 0; i < 6; ++i) {
      const Index side = 3 * face + i / 2;
      const Vec3 along = unit(model.corner(next_side(side)) - model.corner(side));
      const Vec3 axis = i % 2 == 0 ? along : cross(across, along);
      if (before.cast(middle, axis, reach).face != none || before.cast(middle, -1 * axis, reach).face != none)
        continue;
      const double width = before.width(middle, across, axis, reach).value_or(0);
      if (width == 0) continue;
      const double left = after.width(middle, across, axis, reach).value_or(width);
      if (left < share * width) found.push_back({face, middle, width, left});
      break;
    }
  }
  return found;
}

}  // namespace seamline
