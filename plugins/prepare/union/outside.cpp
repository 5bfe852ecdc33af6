#include "prepare/union/outside.h"

#include <map>

#include "prepare/union/rays.h"
#include "prepare/union/skin.h"

namespace seamline::uniting {
namespace {

/// The cells of the arrangement are sets of the faces' fronts (2f) and backs (2f + 1).
std::vector<Exposure> flood(const Arrangement& arrangement, const Rays& rays, double size) {
  const Mesh mesh = arrangement.mesh();
  const auto count = static_cast<Index>(mesh.triangles.size());
  const Index air = 2 * count;
  DisjointSets cells(air + 1);
  DisjointSets islands(count);
  std::vector<bool> crosses(mesh.twin.size());
  for (const Arrangement::Crossing& sides : arrangement.crossings) {
    for (Index k = 0; k < 4; ++k) {
      const Index next = (k + 1) % 4;
      cells.join(2 * (sides[k] / 3) + next / 2, 2 * (sides[next] / 3) + k / 2);
      islands.join(sides[k] / 3, sides[next] / 3);
      crosses[sides[k]] = true;
    }
  }
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const Index face = side / 3;
    if (const Index twin = mesh.twin[side]; twin != none) {
      cells.join(2 * face, 2 * (twin / 3));
      cells.join(2 * face + 1, 2 * (twin / 3) + 1);
      islands.join(face, twin / 3);
    } else if (!crosses[side]) {
      cells.join(2 * face, 2 * face + 1);
    }
  }

  // One line through each island finds the cell that it floats in: what follows on a line shares a cell.
  std::map<Index, Index> largest;
  for (Index face = 0; face < count; ++face) {
    Index& best = largest.try_emplace(islands.find(face), face).first->second;
    if (mesh.area(face) > mesh.area(best)) best = face;
  }
  for (const auto& [island, face] : largest) {
    constexpr Index most_lines = 16;
    std::vector<Hit> hits;
    for (Index line = 0; line < most_lines; ++line) {
      hits = rays.hits(mesh.centre(face), spread_direction(line), -infinity);
      const auto are_close = [&](const Hit& a, const Hit& b) {
        return b.distance - a.distance < 1e-11 * size;
      };
      if (std::ranges::all_of(hits, &Hit::is_sure) &&
          std::ranges::adjacent_find(hits, are_close) == hits.end())
        break;
    }
    Index before = air;
    for (const Hit& hit : hits) {
      cells.join(before, 2 * hit.face + (hit.from_behind ? 1 : 0));
      before = 2 * hit.face + (hit.from_behind ? 0 : 1);
    }
    cells.join(before, air);
  }
  std::vector<Exposure> exposure(count);
  for (Index face = 0; face < count; ++face) {
    const bool front = cells.find(2 * face) == cells.find(air);
    const bool back = cells.find(2 * face + 1) == cells.find(air);
    exposure[face] = {front, back, front || back};
  }
  return exposure;
}

/// The sets of faces that stay or go together: those that hang together across edges where just two stay. A
/// face without area links nothing, as rims that were flush leave a strip of those between what should part.
std::vector<std::vector<Index>> find_patches(const Cutup& cutup, std::span<const Exposure> exposure) {
  const Arrangement& arrangement = cutup.arrangement;
  std::vector<Index> across = arrangement.twin;
  for (const Arrangement::Crossing& sides : arrangement.crossings) {
    std::vector<Index> staying;
    std::ranges::copy_if(sides, std::back_inserter(staying),
                         [&](Index side) { return exposure[side / 3].stays; });
    if (staying.size() != 2) continue;
    across[staying[0]] = staying[1];
    across[staying[1]] = staying[0];
  }
  const Mesh restored{cutup.restored, arrangement.triangles, {}, {}};
  std::vector<bool> is_empty(exposure.size());
  for (Index face = 0; face < exposure.size(); ++face) {
    const Triangle& t = arrangement.triangles[face];
    const bool is_new = std::ranges::max(t) >= cutup.offset.positions.size() || cutup.is_skirt(face);
    is_empty[face] = is_new && height_of(corners_of(restored, face)) < cutup.tolerances.empty();
  }
  std::vector<std::vector<Index>> patches;
  std::vector<Index> patch_of(exposure.size(), none);
  std::vector<Index> queue;
  const auto take = [&](Index face, std::size_t patch) {
    patch_of[face] = static_cast<Index>(patch);
    patches[patch].push_back(face);
    queue.push_back(face);
  };
  const auto spread = [&](std::size_t from, bool into_empty) {
    for (std::size_t i = from; i < queue.size(); ++i) {
      for (Index side = 3 * queue[i]; side < 3 * queue[i] + 3; ++side) {
        const Index other = across[side] / 3;
        if (across[side] != none && patch_of[other] == none && is_empty[other] == into_empty)
          take(other, patch_of[side / 3]);
      }
    }
  };
  for (const bool empty : {false, true}) {
    if (empty) spread(0, true);
    for (Index face = 0; face < exposure.size(); ++face) {
      if (!exposure[face].stays || patch_of[face] != none || is_empty[face] != empty) continue;
      patches.emplace_back();
      take(face, patches.size() - 1);
      spread(queue.size() - 1, empty);
    }
  }
  return patches;
}

/// Judges the patches that the air reaches, by rays from points spread over them.
class PatchJudge {
 public:
  PatchJudge(const Cutup& cutup, const Rays& rays, std::span<const Exposure> exposure)
      : cutup_(cutup),
        mesh_(cutup.arrangement.mesh()),
        rays_(rays),
        exposure_(exposure),
        exposed_areas_(cutup.parts.all.size()),
        rims_(cutup.parts.all.size()),
        shells_(shell_boxes()) {
    std::vector<bool> crosses(mesh_.twin.size());
    for (const Arrangement::Crossing& sides : cutup.arrangement.crossings) {
      for (const Index side : sides) crosses[side] = true;
    }
    for (Index side = 0; side < mesh_.twin.size(); ++side) {
      if (mesh_.twin[side] == none && !crosses[side]) rims_[cutup.part(side / 3)].push_back(side);
      if (side % 3 == 0 && exposure[side / 3].stays)
        exposed_areas_[cutup.part(side / 3)] += mesh_.area(side / 3);
    }
  }

  bool stays(std::span<const Index> patch, bool keep_visible) const {
    constexpr Index sample_count = 12;
    const std::vector<Sample> samples = samples_of(patch, sample_count);
    if (std::ranges::all_of(samples, [&](const Sample& sample) { return is_covered(sample); })) return false;
    const auto inside =
        std::ranges::count_if(samples, [&](const Sample& sample) { return is_in_shell(sample); });
    if (4 * inside < 3 * sample_count) return true;
    constexpr double barely_seen = 0.03;
    return keep_visible && is_nearly_a_part(patch) && share_of_sky(patch) > barely_seen;
  }

 private:
  struct Sample {
    Index face;
    Vec3 point;
    Vec3 normal;
  };

  BoxTree<3> shell_boxes() const {
    std::vector<BoxTree<3>::Item> items;
    for (Index part = 0; part < cutup_.parts.all.size(); ++part) {
      const Box<3>& box = cutup_.parts.all[part].box;
      if (cutup_.parts.all[part].is_shell())
        items.push_back({{box.low - cutup_.offset.origin, box.high - cutup_.offset.origin}, part});
    }
    return BoxTree<3>(std::move(items));
  }

  /// At equal steps of area.
  std::vector<Sample> samples_of(std::span<const Index> patch, Index count) const {
    double total = 0;
    for (const Index face : patch) total += mesh_.area(face);
    std::vector<Sample> samples;
    double passed = 0;
    for (const Index face : patch) {
      passed += mesh_.area(face);
      while (samples.size() < count && (samples.size() + 0.5) * total <= passed * count) {
        const Vec3 way = spread_direction(static_cast<Index>(samples.size()));
        const Corners corners = corners_of(mesh_, face);
        Vec3 point{};
        for (int k = 0; k < 3; ++k) point += (0.1 + 0.7 * way[k] * way[k]) * corners[k];
        samples.push_back({face, point, unit_or_zero(mesh_.normal(face))});
      }
    }
    return samples;
  }

  /// Whether it is on an open part, and one with a higher offset lies in its place.
  bool is_covered(const Sample& sample) const {
    if (cutup_.parts.all[cutup_.part(sample.face)].rim.empty()) return false;
    constexpr double parallel = 0.99;  // A cosine.
    const double reach = cutup_.tolerances.empty();
    const auto rank = [&](Index face) {
      return std::pair(cutup_.offset.levels[cutup_.part(face)], cutup_.part(face));
    };
    return std::ranges::any_of(rays_.hits(sample.point, sample.normal, -reach, reach), [&](const Hit& hit) {
      return exposure_[hit.face].stays && !cutup_.is_skirt(hit.face) && rank(hit.face) > rank(sample.face) &&
             std::abs(dot(unit_or_zero(mesh_.normal(hit.face)), sample.normal)) > parallel;
    });
  }

  /// Whether a shell winds more than half way round each side of it that the air reaches.
  bool is_in_shell(const Sample& sample) const {
    Vec3 way = spread_direction(sample.face);
    if (dot(way, sample.normal) < 0) way = -1.0 * way;
    std::map<Index, double> windings;
    shells_.any(
        [&](const Box<3>& box) {
          return box.meets({sample.point, sample.point}, cutup_.tolerances.empty());
        },
        [&](Index part) {
          windings[part] = winding_of_rim(mesh_, rims_[part], sample.point, way);
          return false;
        });
    if (windings.empty()) return false;
    for (const Hit& hit : rays_.hits(sample.point, way)) {
      const auto found = windings.find(cutup_.part(hit.face));
      if (hit.face != sample.face && found != windings.end()) found->second += hit.from_behind ? 1 : -1;
    }
    const auto own = windings.find(cutup_.part(sample.face));
    if (exposure_[sample.face].turns_over() && own != windings.end()) own->second += 1;

    return std::ranges::any_of(windings, [&](const auto& winding) { return winding.second > 0.5; });
  }

  /// The share of the rays from its outside that meet nothing, weighted by their cosine.
  double share_of_sky(std::span<const Index> patch) const {
    constexpr Index ray_count = 96;
    Index number = 0;
    double free = 0;
    for (const Sample& sample : samples_of(patch, ray_count)) {
      const double sign = exposure_[sample.face].turns_over() ? -1 : 1;
      const Vec3 way = unit_or_zero(sign * sample.normal + spread_direction(7 * number++ + 1));
      const auto is_own = [&](const Hit& hit) { return hit.face == sample.face; };
      if (std::ranges::all_of(rays_.hits(sample.point, way), is_own)) ++free;
    }
    return free / ray_count;
  }

  bool is_nearly_a_part(std::span<const Index> patch) const {
    constexpr double nearly_all = 0.9;
    std::map<Index, double> areas;
    for (const Index face : patch) areas[cutup_.part(face)] += mesh_.area(face);
    return std::ranges::any_of(
        areas, [&](const auto& area) { return area.second > nearly_all * exposed_areas_[area.first]; });
  }

  const Cutup& cutup_;
  Mesh mesh_;
  const Rays& rays_;
  std::span<const Exposure> exposure_;
  std::vector<double> exposed_areas_;     ///< Per part.
  std::vector<std::vector<Index>> rims_;  ///< Per part.
  BoxTree<3> shells_;
};

}  // namespace

std::vector<Exposure> find_exposure(const Cutup& cutup, bool keep_visible) {
  const Rays rays(cutup.arrangement.mesh());
  const std::vector<Exposure> flooded = flood(cutup.arrangement, rays, cutup.tolerances.size);
  std::vector<Exposure> exposure = flooded;
  if (std::ranges::all_of(cutup.parts.all, [](const Parts::Part& part) { return part.rim.empty(); }))
    return exposure;
  const std::vector<std::vector<Index>> patches = find_patches(cutup, flooded);
  const PatchJudge judge(cutup, rays, flooded);
  parallel_for(patches.size(), [&](std::size_t patch) {
    if (judge.stays(patches[patch], keep_visible)) return;
    for (const Index face : patches[patch]) exposure[face].stays = false;
  });
  return exposure;
}

bool may_hide_parts(const Mesh& mesh, const Parts& parts) {
  if (parts.all.size() < 2) return false;
  std::vector<BoxTree<3>::Item> items;
  for (Index part = 0; part < parts.all.size(); ++part) items.push_back({parts.all[part].box, part});
  const BoxTree<3> boxes(std::move(items));
  std::optional<Rays> rays;
  const Vec3 way = spread_direction(0);
  for (Index part = 0; part < parts.all.size(); ++part) {
    const Vec3 point = mesh.centre(parts.all[part].first);
    const auto surrounds = [&](Index other) {
      if (other == part) return false;
      if (!rays) rays.emplace(mesh);
      double winding = winding_of_rim(mesh, parts.all[other].rim, point, way);
      for (const Hit& hit : rays->hits(point, way)) {
        if (parts.of[hit.face] == other) winding += hit.from_behind ? 1 : -1;
      }
      return std::abs(winding) > 0.5;
    };
    if (boxes.any([&](const Box<3>& box) { return box.meets({point, point}); }, surrounds)) return true;
  }
  return false;
}

}  // namespace seamline::uniting
