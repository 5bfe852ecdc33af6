// Divides a curved seam into parts along which stiff sheet can be folded.
#pragma once

#include "layout/finish/seams.h"

namespace seamline {

struct SeamStretch {
  Vec2 stations{};
  double angle = 0;  ///< Between the pieces, from flat: positive for a mountain, and 0 if no fold is needed.
};

/// Few parts, from one end of the seam to the other. Each is straight enough to fold, in
/// space and on both banks, or nearly so if it would be too short to handle. One that needs no fold may
/// stray by `slack`.
std::vector<SeamStretch> straight_stretches(const Mesh& mesh, const Seam& seam, double slack);

}  // namespace seamline
