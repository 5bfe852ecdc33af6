// Moves of a shell's vertices that keep its faces sound.
#pragma once

#include "fit/wrap/shell/rows.h"
#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// The cosine of the angle by which a face may turn at once.
inline constexpr double least_agreement = 0.5;

/// Whether the cosine between two vectors is above this.
inline bool agree(const Vec3& a, const Vec3& b, double cosine) {
  return dot(a, b) > cosine * std::sqrt(dot(a, a) * dot(b, b));
}

/// Shrinks the spikes and pleats inside patches, which no smooth step could undo, towards their surroundings.
/// False if there are none.
bool iron(Shell& shell);

/// Moves vertices within the surface, and along their lines, towards even spacing.
void relax(Shell& shell, const Stars& stars);

/// The moves that change the shape: along the normal, and across a line. A step in these is ten times as
/// cheap as one in all. `damping` is per area.
std::vector<Freedom> freedom_across(const Shell& shell, const Stars& stars, const Tangents& tangents,
                                    double damping);

/// Lets the vertices near a line follow its `step` within the surface, so that it does not run over them.
void drag_along(const Stars& stars, const Tangents& tangents, std::span<Vec3> step);

/// Takes `step`, but less of it at the vertices of faces that it would turn over.
void move_safely(Shell& shell, std::vector<Vec3> step);

}  // namespace seamline::wrapping
