// An edit that is being considered, as the triangles that it takes away and those that it leaves.
#pragma once

#include "common/crossing.h"
#include "edit/work_mesh.h"

namespace seamline {

struct Tile {
  Index face = none;
  Corners corners{};
};

struct Change {
  std::vector<Tile> before;
  std::vector<Tile> after;
  std::vector<Tile> beside;  ///< The faces at the vertex that stay where they are.
};

inline Tile tile_at(const WorkMesh& work, Index h) {
  return {work.face(h), {work.point(work.from(h)), work.point(work.to(h)), work.point(work.apex(h))}};
}

/// Adds the faces around v as it comes to `at`. Those that also have the vertex `other` vanish, and are added
/// by the lower of the two.
inline void add_fan(Change& change, const WorkMesh& work, Index v, const Vec3& at, Index other = none) {
  work.around(v, [&](Index h) {
    if (!work.has_face(h)) return;
    if (work.to(h) == other || work.apex(h) == other) {
      if (v < other) change.before.push_back(tile_at(work, h));
    } else if (at != work.point(v)) {
      change.after.push_back(change.before.emplace_back(tile_at(work, h)));
      change.after.back().corners[0] = at;
    } else {
      change.beside.push_back(tile_at(work, h));
    }
  });
}

inline Change change_of_move(const WorkMesh& work, Index v, const Vec3& at) {
  Change change;
  add_fan(change, work, v, at);
  return change;
}

inline Change change_of_collapse(const WorkMesh& work, Index h, const Vec3& at) {
  constexpr std::size_t usual_faces = 16;
  Change change;
  change.before.reserve(usual_faces);
  change.after.reserve(usual_faces);
  add_fan(change, work, work.from(h), at, work.to(h));
  add_fan(change, work, work.to(h), at, work.from(h));
  return change;
}

inline Change change_of_flip(const WorkMesh& work, Index h) {
  const Tile left = tile_at(work, h);
  const Tile right = tile_at(work, WorkMesh::opposite(h));
  return {{left, right},
          {{left.face, {left.corners[0], right.corners[2], left.corners[2]}},
           {right.face, {right.corners[0], left.corners[2], right.corners[2]}}}};
}

}  // namespace seamline
