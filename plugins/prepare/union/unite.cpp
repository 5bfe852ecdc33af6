#include "prepare/union/unite.h"

#include "prepare/union/buried.h"
#include "prepare/union/outside.h"
#include "prepare/union/regions.h"
#include "prepare/union/slivers.h"

namespace seamline {
namespace uniting {
namespace {

/// The side of the mesh along which a side of the arrangement runs, if any.
Index old_side(const Cutup& cutup, Index side) {
  const Arrangement& arrangement = cutup.arrangement;
  if (cutup.is_skirt(side / 3)) return none;
  const Index parent = arrangement.parents[side / 3];
  const std::size_t old_count = cutup.offset.positions.size();
  for (Index old = 3 * parent; old < 3 * parent + 3; ++old) {
    const auto [a, b] = std::minmax({tail(cutup.offset.triangles, old), head(cutup.offset.triangles, old)});
    const auto is_on = [&, edge = std::array{a, b}](Index v) {
      return v < old_count ? v == edge[0] || v == edge[1] : arrangement.points[v - old_count].edge == edge;
    };
    if (is_on(tail(arrangement.triangles, side)) && is_on(head(arrangement.triangles, side))) return old;
  }
  return none;
}

Skin skin_of(const UnionInput& input, const Cutup& cutup, const Regions& regions,
             std::span<const Exposure> exposure) {
  const Arrangement& arrangement = cutup.arrangement;
  std::vector<std::uint8_t> marks(arrangement.twin.size());
  for (Index side = 0; side < marks.size() && !(input.seam.empty() && input.own_seam.empty()); ++side) {
    const Index old = old_side(cutup, side);
    if (old != none && !input.seam.empty() && input.seam[old] != 0) marks[side] |= seam_mark;
    if (old != none && !input.own_seam.empty() && input.own_seam[old] != 0) marks[side] |= own_seam_mark;
  }
  const std::vector<Index> mate = join_faces(cutup, exposure);
  for (const Arrangement::Crossing& sides : arrangement.crossings) {
    const auto staying = std::ranges::count_if(sides, [&](Index side) { return exposure[side / 3].stays; });
    for (const Index side : sides) {
      if (mate[side] == none && staying > 1) marks[side] |= glue_mark;
    }
  }

  Skin skin;
  skin.points = cutup.restored;
  skin.origins = cutup.offset.vertices;
  skin.origins.resize(skin.points.size(), none);
  skin.triangles = arrangement.triangles;
  skin.twin.resize(mate.size());
  skin.marks.resize(mate.size());
  const auto moved = [&](Index side) {
    return side == none || !exposure[side / 3].turns_over() ? side : side + 2 - 2 * (side % 3);
  };
  for (Index side = 0; side < mate.size(); ++side) {
    skin.twin[moved(side)] = moved(mate[side]);
    skin.marks[moved(side)] = marks[side] | (mate[side] != none ? marks[mate[side]] : 0);
  }
  for (Index face = 0; face < exposure.size(); ++face) {
    Triangle& t = skin.triangles[face];
    const bool turns = exposure[face].turns_over();
    if (turns) std::swap(t[1], t[2]);
    const Index parent = cutup.origin(face);
    skin.faces.push_back({exposure[face].stays ? parent : none, 2 * regions.of(parent) + (turns ? 1 : 0),
                          cutup.is_skirt(face) || std::ranges::max(t) >= cutup.offset.positions.size()});
  }
  return skin;
}

void carry(const UnionInput& input, const Regions& regions, const Skin& skin, Union& result) {
  const Mesh mesh = skin.mesh();
  result.mesh = {skin.points, skin.triangles, {}, {}};
  result.origins = skin.origins;
  for (Index face = 0; face < skin.faces.size(); ++face) {
    const Index parent = skin.faces[face].is_cut
                             ? regions.foot(skin.faces[face].parent, mesh.centre(face)).face
                             : skin.faces[face].parent;
    result.mesh.parents.push_back(parent);
    const Triangle& old = input.mesh.triangles[parent];
    for (Index corner = 3 * face; corner < 3 * face + 3; ++corner) {
      Foot foot{parent, {}};
      if (const auto* same = std::ranges::find(old, skin.origins[skin.point(corner)]); same != old.end()) {
        foot.weights[same - old.begin()] = 1;
        result.mesh.weights.push_back(foot.weights);
      } else {
        result.mesh.weights.push_back(nearest_in_face(input.mesh, parent, mesh.corner(corner)).foot.weights);
        foot = regions.foot(parent, mesh.corner(corner));
      }
      if (!input.uv.empty()) result.uv.push_back(value_at(input.uv, foot));
      if (!input.colour.empty()) {
        for (double& channel : result.colour.emplace_back(value_at(input.colour, foot)))
          channel = std::clamp(channel, 0.0, 1.0);
      }
      if (!input.seam.empty()) result.seam.push_back((skin.marks[corner] & seam_mark) != 0);
      if (!input.own_seam.empty()) result.own_seam.push_back((skin.marks[corner] & own_seam_mark) != 0);
    }
  }
}

std::vector<Index> faces_in(std::initializer_list<std::span<const std::array<Index, 2>>> lists) {
  std::vector<Index> faces;
  for (const auto& pairs : lists) {
    for (const auto& pair : pairs) faces.insert(faces.end(), pair.begin(), pair.end());
  }
  std::ranges::sort(faces);
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  return faces;
}

void account(const Mesh& mesh, const Parts& parts, const Skin& skin, Union& result) {
  std::vector<bool> is_left(parts.all.size());
  for (const Skin::Face& face : skin.faces) is_left[parts.of[face.parent]] = true;
  for (Index part = 0; part < is_left.size(); ++part) {
    if (!is_left[part]) result.hidden_parts.push_back(parts.all[part].first);
  }
  result.parts_after = label_pieces(skin.twin, {}).count;
  result.hidden_share = std::max(0.0, 1 - surface_area(skin.mesh()) / surface_area(mesh));
  for (Index side = 0; side < skin.twin.size(); ++side) {
    if (skin.twin[side] == none && (skin.marks[side] & glue_mark) != 0)
      result.glue_lines.push_back({skin.mesh().corner(side), skin.mesh().corner(next_side(side))});
  }
}

}  // namespace
}  // namespace uniting

Union unite(const UnionInput& input, const UnionOptions& options) {
  using namespace uniting;
  const Mesh& mesh = input.mesh;
  const Tolerances tolerances(norm(mesh.bounds().size()), options.gap);
  const Parts parts = find_parts(mesh, tolerances);
  const Contacts contacts = find_contacts(mesh, parts, tolerances);
  Union result;
  result.parts_before = result.parts_after = parts.all.size();
  if (contacts.empty() && !may_hide_parts(mesh, parts)) return result;
  result.crossing_faces = faces_in({contacts.crossing});
  result.touching_faces = faces_in({contacts.coplanar, contacts.resting});

  const Regions regions(input, tolerances.noise);
  constexpr std::uint64_t most_attempts = 4;  // Each with another random shift.
  for (std::uint64_t attempt = 0; attempt < most_attempts; ++attempt) {
    const Offset offset = offset_parts(mesh, parts, contacts, tolerances, attempt);
    const std::vector<Index> faces = unburied_faces(offset, parts, contacts, tolerances);
    const std::optional<Arrangement> arrangement =
        arrange(offset.mesh(), faces, [&] { options.progress(0.1); });
    if (!arrangement) continue;
    options.progress(0.6);
    const std::vector<Vec3> restored = restored_positions(mesh, offset, *arrangement, tolerances);
    const Cutup cutup{parts, offset, *arrangement, restored, tolerances};
    const std::vector<Exposure> exposure = find_exposure(cutup, options.keep_visible);
    if (contacts.empty() && faces.size() == offset.faces.size() &&
        std::ranges::all_of(exposure, &Exposure::stays))
      return result;
    options.progress(0.8);
    const Skin skin = without_slivers(skin_of(input, cutup, regions, exposure), tolerances);
    if (skin.faces.empty()) break;
    result.changed = true;
    carry(input, regions, skin, result);
    account(mesh, parts, skin, result);
    return result;
  }
  throw Refused(
      "the faces that cross cannot be joined into one skin; --parts separate keeps them as they are");
}

}  // namespace seamline
