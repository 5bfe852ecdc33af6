// Hooks and jogs: the short stretches of seam that turn to and fro, or just before their end. They arise
// where seams were added to others or taken from them, and nobody could sew them.
#pragma once

#include <seamline/geometry/paths/polylines.hpp>
#include "cut/repair/pieces.h"

namespace seamline::cutting::limit {

/// Stretches that would turn much less if they were pulled taut, and hardly move.
std::vector<Chain> find_hooks(const Seamed& seamed);

/// Removes those that pass near any of the `points`, and returns whether there were any.
bool drop_hooks_at(std::span<const Vec3> points, const Mesh& mesh, std::vector<Chain>& hooks);

}  // namespace seamline::cutting::limit
