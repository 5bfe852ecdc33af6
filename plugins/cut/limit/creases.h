#pragma once

#include <optional>

#include "common/adapter.h"

namespace seamline::cutting::limit {

/// With seams along its sharp edges. Null unless that adds some, and leaves next to no curvature.
std::optional<Surface> cut_at_creases(const Surface& surface);

}  // namespace seamline::cutting::limit
