// Divides a curved seam into parts along which stiff sheet can be folded.
#pragma once

#include "layout/allowance/seams.h"

namespace seamline {

/// In millimetres: how far a seam may stray from a straight fold. It is about the thickness of card.
inline constexpr double fold_tolerance = 0.3;

/// The stations at which the parts begin and end, from 0 to the seam's length. The parts are few and even,
/// and each is straight within `fold_tolerance`, in space and on both banks. One that would be too short to
/// fold may stray twice as far.
std::vector<double> straight_stretches(const Mesh& mesh, const Seam& seam);

}  // namespace seamline
