#pragma once

#include "prepare/resample/resample.h"

namespace seamline {

/// Where new faces stand for a large flat region of the original, moves their vertices exactly into its
/// plane. A face that is nearly flat would get folds and cuts in a paper model.
void restore_planes(const Mesh& original, Remesh& mesh);

}  // namespace seamline
