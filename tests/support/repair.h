// The repair loop without the host.
#pragma once

#include "cut/repair/loop.h"
#include "runtime/node_run.h"
#include "support/shapes.h"

namespace seamline {

inline Surface surface_of(const shapes::Model& model) {
  return Context(&runtime::host_table(), nullptr).surface(model.positions, model.triangles);
}

/// From a surface with seams to 2D corners.
using FlatCorners = std::function<std::vector<Vec2>(const Surface&)>;

inline cutting::RepairLoop loop_on(const Surface& surface, const cutting::RepairSettings& settings,
                                   const FlatCorners& flatten) {
  const auto call = [flatten](const Surface& seamed) {
    CallResult result;
    result.surface = seamed.with(arrays::uv, flatten(seamed));
    return result;
  };
  return {cutting::Editor(surface), settings, {call}};
}

}  // namespace seamline
