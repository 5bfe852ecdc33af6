// Turns every touch into a crossing.
//
// Files round their coordinates, so faces that were drawn in one plane are not in one, and exact arithmetic
// alone would leave a hairline between them. So each part grows by a little, and its rim reaches a little
// further. Of parts that overlap in one plane the smaller grows more, and so shows. A last, random shift
// leaves no four points in one plane.
#pragma once

#include "prepare/union/arrangement.h"
#include "prepare/union/contacts.h"

namespace seamline::uniting {

/// The faces of the mesh come first. After them come skirts: where an open part lies flat on another, its rim
/// is bent back, so that it cuts its outline into what lies beneath.
struct Offset {
  std::vector<Vec3> positions;  ///< From `origin`, which keeps the digits that the random shift needs.
  std::vector<Triangle> triangles;
  Vec3 origin{};
  std::vector<Index> vertices;  ///< Per vertex: that of the mesh.
  std::vector<Index> faces;     ///< Per face: that of the mesh.
  std::vector<int> levels;      ///< Per part.

  Mesh mesh() const { return {positions, triangles, {}, {}}; }
};

Offset offset_parts(const Mesh& mesh, const Parts& parts, const Contacts& contacts,
                    const Tolerances& tolerances, std::uint64_t attempt);

/// Where the vertices of the offset mesh's arrangement lie once the offset is taken back.
std::vector<Vec3> restored_positions(const Mesh& mesh, const Offset& offset, const Arrangement& arrangement,
                                     const Tolerances& tolerances);

}  // namespace seamline::uniting
