// Tells a builder of the edges that lack something.
#pragma once

#include "common/adapter.h"

namespace seamline {

/// Reports the edges of these sides under `key`, and warns with `message`, which takes their number.
inline void report_edges(const Surface& surface, const std::vector<Index>& sides, const char* key,
                         const char* message, const Context& context, const char* noun = "cut edge") {
  const Mesh mesh = mesh_of(surface);
  Findings findings;
  for (const Index side : sides) {
    findings.add([&] {
      return Spot{0.5 * (mesh.corner(side) + mesh.corner(next_side(side))), face_number(surface, side / 3)};
    });
  }
  const std::string where = report_findings(context, key, findings);
  if (!sides.empty()) context.warn(fmt::format(fmt::runtime(message), counted(sides.size(), noun), where));
}

/// One side of each edge where boundaries lie on each other, as prepare.mend leaves them where it has had to
/// cut.
inline std::vector<Index> touching_boundaries(const Mesh& mesh) {
  std::map<std::pair<Vec3, Vec3>, int> seen;
  std::vector<Index> sides;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (mesh.twin[side] == none && ++seen[std::minmax(mesh.corner(side), mesh.corner(next_side(side)))] == 2)
      sides.push_back(side);
  }
  return sides;
}

}  // namespace seamline
