// Brings a simplified mesh closer to its original.
#pragma once

#include "prepare/resample/work_mesh.h"

namespace seamline {

/// Moves vertices and flips edges to lower the distance between the two surfaces, measured both ways. Vertices
/// on boundaries and seams stay, and so do those that are `pinned`.
void fit_to_original(WorkMesh& work, const std::vector<bool>& pinned, const Progress& progress);

/// Moves the texture coordinates in what carry_over() gave, so that the picture slips least. Those on lines stay.
void fit_texture(const WorkMesh& work, std::span<const Vec2> old_uv, Resampled& result, const Progress& progress);

}  // namespace seamline
