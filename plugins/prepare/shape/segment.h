// A model's body parts.
#pragma once

#include <optional>

#include "prepare/shape/plane_fit.h"

namespace seamline::shape {

struct SegmentOptions {
  std::optional<Plane> mirror;  ///< The parts are mirrored in it wherever the shape is.
};

/// Per face: its part. A part hangs together, and no shell shares one. The shells come by falling area, and
/// each begins with its trunk, the part with the most border. Its other parts follow by their steps from the
/// trunk, and then by falling area.
std::vector<Index> find_segments(const Mesh& mesh, const SegmentOptions& options = {});

}  // namespace seamline::shape
