// Brings a simplified mesh closer to its original.
#pragma once

#include "prepare/resample/draft.h"

namespace seamline {

/// Simplifying avoids faces of lower quality: those with an angle below about 14 degrees, which are hard to
/// fold.
inline constexpr double fair_quality = 0.4;

/// The square of the length that one unit of texture stands for, on the sides from `begin` to before `end`.
double squared_texture_scale(const Mesh& mesh, std::span<const Vec2> uv, Index begin, Index end);

/// Moves vertices and flips edges to lower the distance between the two surfaces, measured both ways.
/// Vertices on boundaries, seams and bands stay, and so do those that are `pinned`. Walls stay flat, and
/// images alike.
void fit_to_original(Draft& draft, const std::vector<bool>& pinned, const Progress& progress);

/// Moves the texture coordinates in what carry_over() gave, so that the picture slips least. Those on lines
/// and on swatches stay.
void fit_texture(const AnchoredMesh& work, const Pictures& pictures, Resampled& result,
                 const Progress& progress);

}  // namespace seamline
