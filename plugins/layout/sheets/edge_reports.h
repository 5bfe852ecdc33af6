// Tells a builder of the edges that lack something.
#pragma once

#include "common/adapter.h"
#include "layout/sheets/joins.h"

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

/// One side at each place where faces meet without being joined.
inline std::vector<Index> touching_boundaries(const Mesh& mesh) {
  std::vector<Index> sides;
  for (const std::vector<Index>& meeting : find_meetings(mesh))
    sides.push_back(
        *std::find_if(meeting.rbegin(), meeting.rend(), [&](Index side) { return mesh.twin[side] == none; }));
  return sides;
}

}  // namespace seamline
