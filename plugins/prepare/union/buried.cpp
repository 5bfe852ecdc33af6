#include "prepare/union/buried.h"

#include "prepare/union/rays.h"

namespace seamline::uniting {

std::vector<Index> unburied_faces(const Offset& offset, const Parts& parts, const Contacts& contacts,
                                  const Tolerances& tolerances) {
  const Mesh mesh = offset.mesh();
  const auto solid_of = [&](Index face) {
    const Index part = parts.of[offset.faces[face]];
    return parts.all[part].rim.empty() ? part : none;
  };
  std::vector<std::vector<Triangle>> triangles(parts.all.size());
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    if (solid_of(face) != none) triangles[solid_of(face)].push_back(mesh.triangles[face]);
  }
  std::vector<Rays> solids;
  std::vector<BoxTree<3>::Item> items;
  for (Index part = 0; part < triangles.size(); ++part) {
    const Mesh own{mesh.positions, triangles[part], {}, {}};
    solids.emplace_back(own);
    if (!triangles[part].empty()) items.push_back({own.bounds(), part});
  }
  const BoxTree<3> boxes(std::move(items));
  return parallel_select<Index>(mesh.triangles.size(), [&](Index face) {
    if (contacts.is_double[parts.of[offset.faces[face]]]) return false;
    const Corners corners = corners_of(mesh, face);
    const Box<3> box = box_around(corners);
    const auto holds = [&](const Box<3>& outer) {
      return outer.meets({box.low, box.low}) && outer.meets({box.high, box.high});
    };
    const auto buries = [&](Index part) {
      if (part == solid_of(face)) return false;
      int winding = 0;
      for (const Hit& hit : solids[part].hits(mesh.centre(face), spread_direction(0))) {
        if (!hit.is_sure) return false;
        winding += hit.from_behind ? 1 : -1;
      }
      // A miss by rounding leaves one hit over, so a second ray must agree.
      return winding != 0 && solids[part].hits(mesh.centre(face), spread_direction(1)).size() % 2 == 1 &&
             !solids[part].comes_near(corners, tolerances.noise);
    };
    return solid_of(face) == none || !boxes.any(holds, buries);
  });
}

}  // namespace seamline::uniting
