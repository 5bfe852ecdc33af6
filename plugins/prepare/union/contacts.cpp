#include "prepare/union/contacts.h"

#include <map>
#include <seamline/geometry/mesh/distance.hpp>
#include "prepare/union/pairs.h"

namespace seamline::uniting {
namespace {

Parts parts_by(const Mesh& mesh, std::vector<Index> twin) {
  auto [of, count] = label_pieces(twin, {});
  Parts parts{std::move(twin), std::move(of), std::vector<Parts::Part>(count)};
  for (Index side = 0; side < parts.twin.size(); ++side) {
    Parts::Part& part = parts.all[parts.of[side / 3]];
    part.first = std::min(part.first, side / 3);
    if (side % 3 == 0) {
      part.area += mesh.area(side / 3);
      part.opening += 0.5 * mesh.normal(side / 3);
    }
    part.box.add(mesh.corner(side));
    if (parts.twin[side] == none) part.rim.push_back(side);
  }
  return parts;
}

/// Whether the two share more than a strip of the width `gap`, with `small` within `gap` of the other's
/// plane.
bool overlap_in_plane(const Corners& large, const Corners& small, const Vec3& normal, double gap) {
  for (const Vec3& corner : small) {
    if (std::abs(dot(corner - large[0], normal)) > gap) return false;
  }
  for (const Corners* own : {&large, &small}) {
    for (int k = 0; k < 3; ++k) {
      const Vec3 axis = cross(normal, (*own)[(k + 1) % 3] - (*own)[k]);
      const auto span = [&](const Corners& t) {
        return std::minmax(
            {dot(t[0] - large[0], axis), dot(t[1] - large[0], axis), dot(t[2] - large[0], axis)});
      };
      const auto [low, high] = span(large);
      const auto [other_low, other_high] = span(small);
      const double shared = std::min(high, other_high) - std::max(low, other_low);
      if (shared <= 0 || shared * shared <= gap * gap * dot(axis, axis)) return false;
    }
  }
  return true;
}

/// A rim along another rim, or along a whole edge, is a joint that mending has cut, and no contact.
bool rests_on(const Mesh& mesh, const Parts& parts, Index face, Index ground, double gap) {
  const Corners corners = corners_of(mesh, ground);
  for (Index side = 3 * face; side < 3 * face + 3; ++side) {
    if (parts.twin[side] != none) continue;
    const Vec3& from = mesh.corner(side);
    const Vec3& to = mesh.corner(next_side(side));
    const Vec3 middle = 0.5 * (from + to);
    const Vec3 normal = unit_or_zero(mesh.normal(ground));
    if (std::abs(dot(to - from, normal)) > gap ||
        nearest_in_triangle(corners, middle).squared_distance > gap * gap)
      continue;
    bool is_joint = std::ranges::count(corners, from) + std::ranges::count(corners, to) == 2;
    for (Index k = 0; k < 3; ++k) {
      is_joint = is_joint || (parts.twin[3 * ground + k] == none &&
                              squared_distance(middle, corners[k], corners[(k + 1) % 3]) <= 4 * gap * gap);
    }
    if (!is_joint) return true;
  }
  return false;
}

/// Of equal parts, the first is no double.
std::vector<bool> find_doubles(const Mesh& mesh, const Parts& parts, const Contacts& contacts, double gap) {
  constexpr double same_area = 1e-3;
  std::map<Index, std::vector<Index>> covers;
  for (auto [f, g] : contacts.coplanar) {
    if (parts.of[f] > parts.of[g]) std::swap(f, g);
    const Parts::Part& first = parts.all[parts.of[f]];
    const Parts::Part& second = parts.all[parts.of[g]];
    if (&first != &second && !first.rim.empty() && !second.rim.empty() &&
        std::abs(first.area - second.area) < same_area * first.area)
      covers[g].push_back(f);
  }
  std::vector<bool> is_double(parts.all.size(), true);
  for (Index side = 0; side < parts.twin.size(); ++side) {
    if (!is_double[parts.of[side / 3]]) continue;
    const Vec3 point = 0.9 * mesh.corner(side) + 0.1 * mesh.centre(side / 3);
    is_double[parts.of[side / 3]] = std::ranges::any_of(covers[side / 3], [&](Index face) {
      return nearest_in_face(mesh, face, point).squared_distance <= gap * gap;
    });
  }
  return is_double;
}

}  // namespace

Parts find_parts(const Mesh& mesh, const Tolerances& tolerances) {
  Parts parts = parts_by(mesh, {mesh.twin.begin(), mesh.twin.end()});
  std::vector<double> volumes(parts.all.size());
  for (Index face = 0; face < parts.of.size(); ++face) {
    const Index part = parts.of[face];
    volumes[part] += dot(mesh.normal(face), mesh.corner(3 * face) - parts.all[part].box.low) / 6;
  }
  constexpr double folded_flat = -0.9999;  // The cosine between normals: within a degree of opposite.
  bool is_cut = false;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const Index part = parts.of[side / 3];
    if (!parts.all[part].rim.empty() || std::abs(volumes[part]) > tolerances.noise * parts.all[part].area)
      continue;
    if (dot(unit_or_zero(mesh.normal(side / 3)), unit_or_zero(mesh.normal(mesh.twin[side] / 3))) >
        folded_flat)
      continue;
    parts.twin[side] = none;
    is_cut = true;
  }
  return is_cut ? parts_by(mesh, std::move(parts.twin)) : parts;
}

Contacts find_contacts(const Mesh& mesh, const Parts& parts, const Tolerances& tolerances) {
  std::vector<double> areas(mesh.triangles.size());
  std::vector<Vec3> normals(areas.size());
  parallel_each(areas.size(), [&](Index face) {
    areas[face] = mesh.area(face);
    normals[face] = unit_or_zero(mesh.normal(face));
  });
  Contacts contacts;
  using Contact = std::pair<std::vector<std::array<Index, 2>>*, std::array<Index, 2>>;
  const double gap = tolerances.gap;
  const auto test = [&](Index f, Index g, std::vector<Contact>& found) {
    if (areas[f] == 0 || areas[g] == 0) return;
    const auto [large, small] = areas[f] >= areas[g] ? std::pair(f, g) : std::pair(g, f);
    const Corners a = corners_of(mesh, large);
    const Corners b = corners_of(mesh, small);
    if (overlap_in_plane(a, b, normals[large], gap)) {
      found.push_back({&contacts.coplanar, {f, g}});
    } else if (triangles_cross(a, b, tolerances.noise)) {
      found.push_back({&contacts.crossing, {f, g}});
    } else if (parts.of[f] != parts.of[g] &&
               (rests_on(mesh, parts, f, g, gap) || rests_on(mesh, parts, g, f, gap))) {
      found.push_back({&contacts.resting, {f, g}});
    }
  };
  for (const auto& [list, pair] : test_near_pairs<Contact>(mesh, gap, test)) list->push_back(pair);
  for (auto* list : {&contacts.crossing, &contacts.coplanar, &contacts.resting}) std::ranges::sort(*list);
  contacts.is_double = find_doubles(mesh, parts, contacts, gap);
  return contacts;
}

}  // namespace seamline::uniting
