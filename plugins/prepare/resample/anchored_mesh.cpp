#include "prepare/resample/anchored_mesh.h"

#include <seamline/geometry/matrix3.hpp>

namespace seamline {
namespace {

/// A new vertex lies within this share of the edge's length from its middle, so both halves are clearly
/// shorter.
constexpr double most_split_offset = 0.3;

}  // namespace

AnchoredMesh::AnchoredMesh(const Original& original)
    : WorkMesh(original.mesh()), original_(original), feet_(vertex_end()), along_(half_end()) {
  const auto triangles = original.mesh().triangles;
  for (Index corner = 0; corner < 3 * triangles.size(); ++corner) {
    const Index v = tail(triangles, corner);
    feet_[v] = {corner / 3, identity3[corner % 3]};
    if (original.is_corner(v)) pin(v);
  }
  for (Index number = 0; number < original.curves().size(); ++number) {
    const Curve& own = original.curves()[number];
    for (std::size_t i = 0; i < own.sides.size(); ++i) {
      const Index h = find_half(tail(triangles, own.sides[i]), head(triangles, own.sides[i]));
      set_line(h, number);
      set_along(h, own.along[i], own.along[i + 1]);
    }
  }
}

Foot AnchoredMesh::foot(Index h) const {
  if (role(from(h)) == Role::free) return feet_[from(h)];
  const Index first = h;
  do {
    if (is_line(h)) return original_.foot_on(curve(h), along(h), along(h) < along(opposite(h)));
    h = clockwise(h);
  } while (h != first);
  return feet_[from(h)];
}

bool AnchoredMesh::is_firm(Index v) const {
  if (role(v) == Role::free) return false;
  Lines lines = 0;
  around(v, [&](Index h) { lines |= kind(h); });
  return lines == 0 || (lines & line::cuts) != 0 || original_.is_shared(v);
}

AnchoredMesh::Memo AnchoredMesh::remember(Index h) const {
  Memo memo{WorkMesh::remember(h), {}, feet_[to(h)]};
  if (degree(from(h)) + degree(to(h)) == 0) return memo;
  for (const auto& old : memo.mesh.halves) memo.along.push_back(along_[old.half]);
  return memo;
}

void AnchoredMesh::restore(const Memo& memo) {
  WorkMesh::restore(memo.mesh);
  for (std::size_t i = 0; i < memo.along.size(); ++i) along_[memo.mesh.halves[i].half] = memo.along[i];
  feet_[memo.mesh.ends[1].vertex] = memo.foot;
}

void AnchoredMesh::collapse_to(Index h, const Place& at) {
  if (is_line(h) && role(from(h)) == Role::on_curve) {
    along_[other_line(h)] = at.t;
    if (may_meet(h)) along_[other_line(opposite(h))] = at.t;
  } else if (role(to(h)) == Role::free) {
    const bool is_nearer_start = norm(at.point - point(from(h))) < norm(at.point - point(to(h)));
    set_foot(to(h), project(is_nearer_start ? h : opposite(h), at.point));
  }
  for (const Index side : {h, opposite(h)}) {
    if (!has_face(side)) continue;
    Index kept = next(side);
    Index other = next(kept);
    if (!is_line(kept)) std::swap(kept, other);
    set_along(opposite(other), along(kept), along(opposite(kept)));
  }
  collapse(h, at.point);
}

bool AnchoredMesh::split_on_original(Index h) {
  const std::array<std::pair<Index, double>, 2> ends{{{from(h), along(h)}, {to(h), along(opposite(h))}}};
  const double t = (ends[0].second + ends[1].second) / 2;
  Foot middle;
  if (is_line(h)) {
    middle = original_.foot_on(curve(h), t, true);
  } else {
    const Vec3 goal = 0.5 * (point(from(h)) + point(to(h)));
    double least = most_split_offset * length(h);
    for (const Index side : {h, opposite(h)}) {
      const Foot found = project(side, goal);
      const double offset = norm(position_of(original_.mesh(), found) - goal);
      if (offset >= least) continue;
      least = offset;
      middle = found;
    }
    if (middle.face == none) return false;
  }
  const Index v = split(h, position_of(original_.mesh(), middle));
  feet_.push_back(middle);
  along_.resize(half_end());
  for (const auto& [end, end_t] : ends) set_along(find_half(v, end), t, end_t);
  return true;
}

void AnchoredMesh::slide(Index h, const Place& at) {
  along_[h] = along_[other_line(h)] = at.t;
  move(from(h), at.point);
}

}  // namespace seamline
