#include "prepare/union/offset.h"

#include <seamline/geometry/base/random.hpp>
#include <set>

namespace seamline::uniting {
namespace {

/// The shortest shift that moves a point by given amounts along given normals, by least squares.
class Shift {
 public:
  void add(const Vec3& normal, double amount, double weight = 1) {
    for (int k = 0; k < 3; ++k) rows_[k] += weight * normal[k] * normal;
    target_ += weight * amount * normal;
  }

  /// Along directions that the normals barely span, the point stays: iterated Tikhonov regularisation.
  Vec3 solved(double longest) const {
    constexpr double damping = 2e-3;
    std::array<Vec3, 3> m = rows_;
    for (int k = 0; k < 3; ++k) m[k][k] += damping;
    const std::array<Vec3, 3> adjugate{cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])};
    Vec3 shift{};
    for (int round = 0; round < 6; ++round) {
      const Vec3 b = (1 / dot(m[0], adjugate[0])) * (target_ + damping * shift);
      shift = {dot(adjugate[0], b), dot(adjugate[1], b), dot(adjugate[2], b)};
    }
    return norm(shift) > longest ? longest * unit(shift) : shift;
  }

 private:
  std::array<Vec3, 3> rows_{};
  Vec3 target_{};
};

/// Solids come before open parts, and large before small. Each is above those before it that it overlaps.
std::vector<int> levels_of(const Parts& parts, const Contacts& contacts) {
  std::vector<std::set<Index>> neighbours(parts.all.size());
  for (const auto& [f, g] : contacts.coplanar) {
    neighbours[parts.of[f]].insert(parts.of[g]);
    neighbours[parts.of[g]].insert(parts.of[f]);
  }
  std::vector<Index> order(parts.all.size());
  std::iota(order.begin(), order.end(), 0);
  // As floats, so that rounding does not decide between equal parts.
  std::ranges::stable_sort(order, {}, [&](Index part) {
    return std::pair(!parts.all[part].rim.empty(), -static_cast<float>(parts.all[part].area));
  });
  std::vector<int> levels(order.size(), -1);
  for (const Index part : order) {
    std::set<int> taken{-1};
    for (const Index other : neighbours[part]) taken.insert(levels[other]);
    int level = (*taken.rbegin() + 1) % Tolerances::levels;
    while (taken.contains(level) && level + 1 < Tolerances::levels) ++level;
    levels[part] = level;
  }
  return levels;
}

/// The way in which a vertex moves so that each of its faces, and each rim, moves out by 1.
Vec3 outwards(const Mesh& mesh, const Parts& parts, const std::vector<bool>& overlaps, Index start) {
  constexpr double longest = 2.5;         // A sharp tip would move without bound.
  constexpr double overlap_weight = 100;  // These faces must get their very offset, or they would interweave.
  Shift shift;
  each_corner_around(parts.twin, start, [&](Index corner) {
    const Vec3 normal = unit_or_zero(mesh.normal(corner / 3));
    const Vec3 out = mesh.corner(next_side(corner)) - mesh.corner(corner);
    const Vec3 in = mesh.corner(corner) - mesh.corner(previous_side(corner));
    shift.add(normal, 1, (0.1 + angle_between(out, -1.0 * in)) * (overlaps[corner / 3] ? overlap_weight : 1));
    if (parts.twin[corner] == none) shift.add(unit_or_zero(cross(out, normal)), 1);
    if (parts.twin[previous_side(corner)] == none) shift.add(unit_or_zero(cross(in, normal)), 1);
  });
  return shift.solved(longest);
}

void add_skirts(const Mesh& mesh, const Parts& parts, const Contacts& contacts, double depth,
                Offset& offset) {
  // Inwards over downwards. Above 1, a skirt also meets a face that ends just where the part does.
  constexpr double tuck = 1.4;
  std::set<Index> sides;
  for (const auto& [f, g] : contacts.coplanar) {
    if (contacts.is_double[parts.of[f]] || contacts.is_double[parts.of[g]]) continue;
    for (const Index side : {3 * f, 3 * f + 1, 3 * f + 2, 3 * g, 3 * g + 1, 3 * g + 2}) {
      if (parts.twin[side] == none && parts.of[f] != parts.of[g]) sides.insert(side);
    }
  }
  std::vector<Shift> shifts(sides.empty() ? 0 : offset.positions.size());
  for (const Index side : sides) {
    const Vec3 normal = unit_or_zero(mesh.normal(side / 3));
    const Vec3 inwards = unit_or_zero(cross(normal, mesh.corner(next_side(side)) - mesh.corner(side)));
    for (const Index v : {tail(offset.triangles, side), head(offset.triangles, side)}) {
      shifts[v].add(normal, -depth);
      shifts[v].add(inwards, tuck * depth);
    }
  }
  std::vector<Index> hems(shifts.size(), none);
  const auto hem = [&](Index v) {
    if (hems[v] == none) {
      hems[v] = static_cast<Index>(offset.positions.size());
      offset.positions.push_back(offset.positions[v] + shifts[v].solved(3 * depth));
      offset.vertices.push_back(Index{offset.vertices[v]});
    }
    return hems[v];
  };
  for (const Index side : sides) {
    const Index a = tail(offset.triangles, side);
    const Index b = head(offset.triangles, side);
    offset.triangles.push_back({b, a, hem(a)});
    offset.triangles.push_back({b, hem(a), hem(b)});
    offset.faces.insert(offset.faces.end(), 2, side / 3);
  }
}

}  // namespace

Offset offset_parts(const Mesh& mesh, const Parts& parts, const Contacts& contacts,
                    const Tolerances& tolerances, std::uint64_t attempt) {
  Offset offset;
  offset.origin = mesh.bounds().low;
  offset.levels = levels_of(parts, contacts);
  offset.triangles.assign(mesh.triangles.size(), {none, none, none});
  offset.faces.resize(mesh.triangles.size());
  std::iota(offset.faces.begin(), offset.faces.end(), 0);
  std::vector<bool> overlaps(mesh.triangles.size());
  for (const auto& [f, g] : contacts.coplanar) overlaps[f] = overlaps[g] = true;
  for (Index start = 0; start < parts.twin.size(); ++start) {
    if (tail(offset.triangles, start) != none) continue;
    const auto vertex = static_cast<Index>(offset.positions.size());
    each_corner_around(parts.twin, start,
                       [&](Index corner) { offset.triangles[corner / 3][corner % 3] = vertex; });
    const double amount = tolerances.offset(offset.levels[parts.of[start / 3]]);
    offset.positions.push_back(mesh.corner(start) - offset.origin +
                               amount * outwards(mesh, parts, overlaps, start));
    offset.vertices.push_back(tail(mesh.triangles, start));
  }
  add_skirts(mesh, parts, contacts, 2.2 * tolerances.offset(Tolerances::levels - 1), offset);
  Random random(attempt);
  for (Vec3& position : offset.positions) {
    for (double& x : position) x += 0.01 * tolerances.gap * (random.share() - 0.5);
  }
  return offset;
}

std::vector<Vec3> restored_positions(const Mesh& mesh, const Offset& offset, const Arrangement& arrangement,
                                     const Tolerances& tolerances) {
  std::vector<Vec3> positions;
  positions.reserve(arrangement.positions.size());
  for (const Index v : offset.vertices) positions.push_back(mesh.positions[v]);
  // A skirt's plane stands on the rim. Its first corner is on the rim, and its second on the rim or below.
  const auto plane_of = [&](Index face) {
    const Triangle& t = offset.triangles[face];
    const Vec3 normal = mesh.normal(offset.faces[face]);
    const bool is_skirt = face >= mesh.triangles.size();
    return std::pair(positions[t[0]],
                     unit_or_zero(is_skirt ? cross(positions[t[0]] - positions[t[1]], normal) : normal));
  };
  // Where faces meet at a shallow angle, the true place is far off, and going there would turn faces over.
  const double farthest = tolerances.empty();
  for (const Arrangement::Point& point : arrangement.points) {
    const Vec3& now = arrangement.positions[positions.size()];
    if (point.edge[0] == none) {
      Shift shift;
      for (const Index face : point.faces) {
        const auto [base, normal] = plane_of(face);
        shift.add(normal, dot(base - offset.origin - now, normal));
      }
      positions.push_back(offset.origin + now + shift.solved(farthest));
      continue;
    }
    const auto [a, b] = point.edge;
    const Vec3 way = positions[b] - positions[a];
    double share = norm(now - offset.positions[a]) / norm(offset.positions[b] - offset.positions[a]);
    const auto [base, normal] = plane_of(point.faces[0]);
    if (const double rise = dot(way, normal); std::abs(rise) > tolerances.gap) {
      const double reach = farthest / norm(way);
      share = std::clamp(std::clamp(dot(base - positions[a], normal) / rise, share - reach, share + reach),
                         0.0, 1.0);
    }
    positions.push_back(positions[a] + share * way);
  }
  return positions;
}

}  // namespace seamline::uniting
