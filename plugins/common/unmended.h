// For nodes that a graph may give a mesh straight from its file.
#pragma once

#include <seamline/geometry/mesh/defects.hpp>
#include "common/adapter.h"

namespace seamline {

/// Warns of the defects that give a layout which looks fine and is not.
inline void warn_if_unmended(const Surface& surface, const Context& context) {
  if (!surface.get(arrays::mended).empty()) return;
  const auto warn = [&](const std::string& fault) {
    context.warn(fault + "; put prepare.mend after the reader");
  };
  const Mesh mesh = mesh_of(surface);
  const EdgeDefects defects = find_edge_defects(mesh);
  const auto warn_of_edges = [&](const std::vector<Index>& sides, const char* fault) {
    if (sides.empty()) return;
    warn(fmt::format("faces are not joined at {} where {}, first {}", counted(sides.size(), "edge"), fault,
                     locate_edge(mesh, sides[0])));
  };
  warn_of_edges(defects.crowded, "more than two meet");
  warn_of_edges(defects.reversed, "they disagree about the outside, so some pieces may be mirrored");
  if (const std::vector<Index> parts = find_inside_out(mesh); !parts.empty()) {
    warn(fmt::format("the faces of {} point inwards, so the pieces show the inside, first at face {}",
                     counted(parts.size(), "closed part"), face_number(surface, parts[0])));
  }
}

}  // namespace seamline
