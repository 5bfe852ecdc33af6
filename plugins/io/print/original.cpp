#include "io/print/original.h"

#include <map>

#include "common/adapter.h"
#include "common/crossing.h"
#include "common/resized.h"

namespace seamline {
namespace {

/// Per side: whether the material, the group, the swatch or the colour changes there.
std::vector<std::uint8_t> colour_borders(const Surface& surface, const Looks& looks) {
  const Mesh mesh = mesh_of(surface);
  const auto uv = surface.get(arrays::source_uv);
  const auto colour = surface.get(arrays::source_colour);
  const auto material = surface.get(arrays::source_material);
  const auto group = surface.get(arrays::source_group);
  const std::vector<Index> swatches =
      uv.empty() || !looks.image() ? std::vector<Index>() : find_swatches(mesh, uv, material, looks.image());
  std::vector<std::uint8_t> borders(mesh.twin.size());
  for (Index side = 0; side < borders.size(); ++side) {
    const Index twin = mesh.twin[side];
    const auto differs = [&](std::span<const Index> rows) {
      return !rows.empty() && rows[side / 3] != rows[twin / 3];
    };
    borders[side] =
        twin != none && (differs(material) || differs(group) || jumps(colour, side, twin, same_colour) ||
                         (differs(swatches) && std::max(swatches[side / 3], swatches[twin / 3]) != none));
  }
  return borders;
}

}  // namespace

Original::Original(const Surface& simplified, const Surface& original, const Looks& looks)
    : simplified_(mesh_of(simplified)),
      original_(mesh_of(original)),
      scale_(resizing_of(original) / resizing_of(simplified)),
      tree_(face_tree(original_)),
      homes_(simplified_.triangles.size(), none) {
  const bool kept = !simplified.get(borders_kept).empty();
  patches_ =
      label_pieces(original_.twin, kept ? colour_borders(original, looks) : std::vector<std::uint8_t>()).of;
  find_homes(simplified.get(arrays::source_face), original.get(arrays::source_face));
}

/// A face knows the polygon that it comes from, and takes the nearest patch of those that share that.
void Original::find_homes(std::span<const Index> sources, std::span<const Index> old_sources) {
  std::multimap<Index, Index> faces;
  for (Index face = 0; face < old_sources.size(); ++face) faces.emplace(old_sources[face], face);
  parallel_each(sources.size(), [&](Index face) {
    double least = infinity;
    for (auto [entry, end] = faces.equal_range(sources[face]); entry != end; ++entry) {
      const double squared =
          nearest_in_face(original_, entry->second, scale_ * simplified_.centre(face)).squared_distance;
      if (squared < least) std::tie(least, homes_[face]) = std::pair(squared, patches_[entry->second]);
    }
  });
}

Foot Original::search(const Foot& foot, Trail& trail) const {
  const Vec3 point = scale_ * position_of(simplified_, foot);
  Nearest best;
  for (const Vec3& way : {simplified_.normal(foot.face), Vec3{}}) {
    const auto distance = [&](Index face) {
      if (!is_home(foot.face, face) || dot(original_.normal(face), way) < 0) return infinity;
      const Nearest found = nearest_in_face(original_, face, point);
      if (found.squared_distance < best.squared_distance) best = found;
      return found.squared_distance;
    };
    tree_.nearest(point, distance, trail.found != none ? distance(trail.found) : infinity);
    if (best.foot.face != none) break;
  }
  trail = trail_between(foot.face, best.foot.face);
  return best.foot;
}

Original::Trail Original::trail_between(Index face, Index found) const {
  Trail trail{face, found};
  const Vec3 normal = original_.normal(found);
  if (!(dot(normal, normal) > 0)) return trail;
  for (Index k = 0; k < 3; ++k) {
    const Vec3& from = original_.corner(3 * found + (k + 1) % 3);
    const Vec3 slope =
        (1 / dot(normal, normal)) * cross(normal, original_.corner(3 * found + (k + 2) % 3) - from);
    for (Index c = 0; c < 3; ++c)
      trail.projection[k][c] = dot(slope, scale_ * simplified_.corner(3 * face + c) - from);
  }
  return trail;
}

Foot Original::walk(const Foot& foot, Trail& trail) const {
  const auto& [a, b, c] = trail.projection;
  const Vec3 projected{dot(a, foot.weights), dot(b, foot.weights), dot(c, foot.weights)};
  if (projected[0] > 0 && projected[1] > 0 && projected[2] > 0) return {trail.found, projected};
  const Vec3 point = scale_ * position_of(simplified_, foot);
  Nearest best = nearest_in_face(original_, trail.found, point);
  for (Foot last; last.face != best.foot.face;) {
    last = best.foot;
    for (Index k = 0; k < 3; ++k) {
      if (last.weights[(k + 2) % 3] > 0) continue;
      const Index twin = original_.twin[3 * last.face + k];
      if (twin == none || !is_home(foot.face, twin / 3) ||
          dot(original_.normal(twin / 3), simplified_.normal(foot.face)) < 0)
        continue;
      const Nearest next = nearest_in_face(original_, twin / 3, point);
      if (next.squared_distance < best.squared_distance) best = next;
    }
  }
  if (best.foot.face != trail.found) trail = trail_between(foot.face, best.foot.face);
  return best.foot;
}

}  // namespace seamline
