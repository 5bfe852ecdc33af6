#include "measure/losses.h"

#include <map>
#include <optional>

#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/plane/triangulation.hpp>
#include "common/crossing.h"
#include "measure/bores.h"

namespace seamline {
namespace {

// What must be left. A ball that has become an octahedron on its surface keeps 55% of its area and 32% of its
// volume, and a round hole that has become a pentagon 76%.
constexpr double least_area_left = 0.5;
constexpr double least_volume_left = 0.25;
constexpr double least_hole_left = 0.75;
/// Of the width, which rays give only roughly: half of the area.
constexpr double least_bore_left = 0.7;
/// A volume or area below this share of the cube or square of a part's or loop's size is none to speak of.
constexpr double flat_share = 1e-3;
/// As a share of the diagonal: well beyond what simplifying and fitting are meant to stray by.
constexpr double farthest_stray = 0.05;
/// As a share of the diagonal: a boundary this near to another part rests on it.
constexpr double resting_gap = 1e-4;
/// A part with less area than this, over that within its widest loop, is a sheet and the loop its outline. A
/// half ball has 2.
constexpr double most_sheet_area = 1.5;
constexpr std::size_t most_probes = 4000;
constexpr std::size_t most_votes = 16;

struct Rim {
  Index part;
  std::vector<Index> sides;
  Box<3> box;
  double length = 0;
  double area = 0;
};

struct PartSize {
  Index first = none;  ///< Face.
  Box<3> box;
  double area = 0;
  double volume = 0;
  std::size_t genus = 0;
  std::size_t loops = 0;
};

/// A mesh, summed up by the parts of the model.
struct Stocktaking {
  std::vector<PartSize> parts;
  std::vector<Rim> rims;

  Stocktaking(const Mesh& mesh, std::span<const Index> part_of, Index count) : parts(count) {
    for (Index face = 0; face < part_of.size(); ++face) {
      PartSize& part = parts[part_of[face]];
      part.first = std::min(part.first, face);
      part.box.add(box_around(corners_of(mesh, face)));
      part.area += mesh.area(face);
      part.volume += dot(mesh.normal(face), mesh.corner(3 * face) - mesh.corner(3 * part.first)) / 6;
    }
    for (const Chart& chart : split_into_charts(mesh, {})) {
      PartSize& part = parts[part_of[chart.faces[0]]];
      part.genus += chart.genus();
      part.loops += chart.loops.size();
      for (const Loop& loop : chart.loops) {
        Rim& rim = rims.emplace_back(Rim{part_of[chart.mesh_side(loop.sides[0]) / 3]});
        std::vector<Vec3> points;
        for (const Index side : loop.sides) {
          rim.sides.push_back(chart.mesh_side(side));
          rim.box.add(points.emplace_back(mesh.corner(rim.sides.back())));
          rim.length += mesh.length(rim.sides.back());
        }
        rim.area = norm(polygon_normal(points)) / 2;
      }
    }
  }
};

Vec3 middle_of(const Box<3>& box) { return 0.5 * (box.low + box.high); }

Index winner_of(const std::map<Index, double>& votes) {
  return std::ranges::max_element(votes, {}, [](const auto& entry) { return entry.second; })->first;
}

std::optional<Loss> collapse_of(const PartSize& before, const PartSize& after) {
  const Vec3 at = middle_of(before.box);
  if (after.area < least_area_left * before.area)
    return Loss{Loss::part, before.first, at, before.area, after.area};
  if (before.loops + after.loops == 0 && std::abs(before.volume) > flat_share * std::pow(before.area, 1.5) &&
      after.volume / before.volume < least_volume_left)
    return Loss{Loss::volume, before.first, at, std::abs(before.volume), std::abs(after.volume)};
  return {};
}

/// Per rim of the model: the area within those rims of the result that run nearest to it, if any do.
std::vector<std::optional<double>> areas_left(const Mesh& model, std::span<const Rim> rims,
                                              const Mesh& result, std::span<const Rim> later, double reach) {
  std::vector<BoxTree<3>::Item> items;
  std::vector<std::array<Index, 2>> sides;  // Each with its rim.
  for (Index rim = 0; rim < rims.size(); ++rim) {
    for (const Index side : rims[rim].sides) {
      const Vec3& from = model.corner(side);
      items.push_back(
          {box_around({from, from, model.corner(next_side(side))}), static_cast<Index>(sides.size())});
      sides.push_back({side, rim});
    }
  }
  const BoxTree<3> tree(std::move(items));
  std::vector<std::optional<double>> areas(rims.size());
  for (const Rim& own : later) {
    std::map<Index, double> votes;
    for (std::size_t i = 0; i < own.sides.size(); i += 1 + own.sides.size() / most_votes) {
      const Vec3 point = 0.5 * (result.corner(own.sides[i]) + result.corner(next_side(own.sides[i])));
      std::pair<double, Index> best{std::pow(reach + norm(own.box.size()), 2), none};
      const auto distance = [&](Index item) {
        const auto [side, rim] = sides[item];
        if (rims[rim].part != own.part) return infinity;
        best =
            std::min(best, {squared_distance(point, model.corner(side), model.corner(next_side(side))), rim});
        return best.first;
      };
      tree.nearest(point, distance, best.first);
      if (best.second != none) ++votes[best.second];
    }
    if (votes.empty()) continue;
    std::optional<double>& area = areas[winner_of(votes)];
    area = area.value_or(0) + own.area;
  }
  return areas;
}

bool rests_on_another(const Mesh& model, std::span<const Index> parts, const BoxTree<3>& faces,
                      const Rim& rim, double gap) {
  return std::any_of(rim.sides.begin(), rim.sides.end(), [&](Index side) {
    const Vec3 point = 0.5 * (model.corner(side) + model.corner(next_side(side)));
    return faces.any(
        [&](const Box<3>& box) {
          return box.meets({point, point}, gap);
        },
        [&](Index face) {
          return parts[face] != rim.part && nearest_in_face(model, face, point).squared_distance < gap * gap;
        });
  });
}

/// The widest rim of a part is no hole if the part is a sheet, or stands on another with it.
std::vector<Loss> lost_holes(const Mesh& model, std::span<const Index> parts, const Stocktaking& before,
                             const Mesh& result, const Stocktaking& after, double diagonal) {
  const auto left = areas_left(model, before.rims, result, after.rims, farthest_stray * diagonal);
  std::vector<double> widest(before.parts.size());
  for (const Rim& rim : before.rims) widest[rim.part] = std::max(widest[rim.part], norm(rim.box.size()));
  std::optional<BoxTree<3>> faces;
  std::vector<Loss> losses;
  for (std::size_t i = 0; i < left.size(); ++i) {
    const Rim& rim = before.rims[i];
    const bool is_slit = rim.area < flat_share * rim.length * rim.length;
    if (left[i] && (is_slit || left[i] >= least_hole_left * rim.area)) continue;
    if (norm(rim.box.size()) == widest[rim.part]) {
      if (left[i] && before.parts[rim.part].area < most_sheet_area * rim.area) continue;
      if (!faces) faces = face_tree(model);
      if (left[i] && rests_on_another(model, parts, *faces, rim, resting_gap * diagonal)) continue;
    }
    losses.push_back({Loss::hole, rim.sides[0] / 3, middle_of(rim.box), rim.area, left[i].value_or(0)});
  }
  return losses;
}

/// Per part: its corner that is farthest from the result, of a few thousand in all.
std::vector<Loss> farthest_corners(const Mesh& model, std::span<const Index> parts, const Stocktaking& before,
                                   const Mesh& result) {
  std::vector<Loss> farthest;
  for (const PartSize& part : before.parts)
    farthest.push_back({Loss::tip, part.first, model.corner(3 * part.first), 0, 0});
  const ClosestPoints closest(result);
  std::vector<bool> seen(model.positions.size());
  const std::size_t stride = 1 + model.positions.size() / most_probes;
  Index hint = none;
  for (Index corner = 0; corner < 3 * parts.size(); ++corner) {
    const Index vertex = tail(model.triangles, corner);
    if (vertex % stride != 0 || seen[vertex]) continue;
    seen[vertex] = true;
    const Nearest nearest = closest.nearest(model.positions[vertex], hint);
    hint = nearest.foot.face;
    if (Loss& own = farthest[parts[corner / 3]]; nearest.squared_distance > own.before * own.before)
      own = {Loss::tip, corner / 3, model.positions[vertex], std::sqrt(nearest.squared_distance), 0};
  }
  return farthest;
}

}  // namespace

ModelComparison::ModelComparison(const NumberedMesh& model, const NumberedMesh& result)
    : model_(model.mesh),
      result_(result.mesh),
      parts_(label_pieces(model_.twin, {})),
      origins_(result_.triangles.size()) {
  if (parts_.count == 1) return;
  // A face comes from the nearest face with its number. Parts may lie closer than a result strays.
  std::vector<std::array<Index, 2>> by_number;
  for (Index face = 0; face < model.face_numbers.size(); ++face)
    by_number.push_back({model.face_numbers[face], face});
  std::sort(by_number.begin(), by_number.end());
  std::vector<Index> strangers;
  for (Index face = 0; face < origins_.size(); ++face) {
    const Index number = result.face_numbers.empty() ? none : result.face_numbers[face];
    std::pair<double, Index> best{infinity, none};
    for (auto row = std::lower_bound(by_number.begin(), by_number.end(), std::array<Index, 2>{number, 0});
         row != by_number.end() && (*row)[0] == number; ++row)
      best = std::min(best,
                      {nearest_in_face(model_, (*row)[1], result_.centre(face)).squared_distance, (*row)[1]});
    if (best.second == none) strangers.push_back(face);
    if (best.second != none) origins_[face] = parts_.of[best.second];
  }
  if (strangers.empty()) return;
  // The others go with most of their own part's area.
  const ClosestPoints closest(model_);
  const DisjointSets::Labels own = label_pieces(result_.twin, {});
  std::vector<std::map<Index, double>> votes(own.count);
  for (const Index face : strangers)
    votes[own.of[face]][parts_.of[closest.nearest(result_.centre(face)).foot.face]] += result_.area(face);
  for (const Index face : strangers) origins_[face] = winner_of(votes[own.of[face]]);
}

std::vector<Loss> ModelComparison::losses() const {
  const Stocktaking before(model_, parts_.of, parts_.count);
  const Stocktaking after(result_, origins_, parts_.count);
  const double diagonal = norm(model_.bounds().size());
  const std::vector<Loss> farthest = farthest_corners(model_, parts_.of, before, result_);
  std::vector<std::vector<Loss>> holes(parts_.count);
  for (const Loss& hole : lost_holes(model_, parts_.of, before, result_, after, diagonal))
    holes[parts_.of[hole.face]].push_back(hole);
  std::vector<Index> probes;
  for (Index face = 0; face < parts_.of.size(); face += 1 + parts_.of.size() / most_probes) {
    if (before.parts[parts_.of[face]].genus > 0) probes.push_back(face);
  }
  for (const auto& [face, at, width, left] : shrunk_bores(model_, probes, result_, least_bore_left))
    holes[parts_.of[face]].push_back({Loss::bore, face, at, width, left});
  std::vector<Loss> all;
  for (Index part = 0; part < parts_.count; ++part) {
    if (const std::optional<Loss> collapse = collapse_of(before.parts[part], after.parts[part])) {
      all.push_back(*collapse);
      continue;
    }
    const Loss& far = farthest[part];
    if (far.before > farthest_stray * diagonal) all.push_back(far);
    if (const std::size_t had = before.parts[part].genus, has = after.parts[part].genus; has < had)
      all.push_back({Loss::handles, far.face, far.at, static_cast<double>(had), static_cast<double>(has)});
    all.insert(all.end(), holes[part].begin(), holes[part].end());
  }
  return all;
}

}  // namespace seamline
