#pragma once

#include "cut/repair/cut.h"

namespace seamline::cutting::limit {

/// Shortens the cut within the cells that it passes through, and keeps its topology and its forks. A node of
/// the cut that is `pinned` stays on it, and other loose ends go.
void tighten(Cut& cut, std::span<const Index> cell_of, const std::vector<bool>& pinned);

}  // namespace seamline::cutting::limit
