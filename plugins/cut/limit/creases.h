#pragma once

#include <optional>

#include "common/adapter.h"

namespace seamline::cutting::limit {

/// With seams along its sharp edges. Null unless that adds some, and leaves next to no curvature or that is
/// done `anyway`.
std::optional<Surface> cut_at_creases(const Surface& surface, bool anyway = false);

}  // namespace seamline::cutting::limit
