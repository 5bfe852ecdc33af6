// When a piece that is as large as its page or roll still fits it.
#pragma once

namespace seamline {

/// The share of a sheet's side by which a piece may be too large, if nothing else makes it fit: a hundredth
/// of a millimetre on a page. The rounding of a file with six digits is less, and no blade could tell.
inline constexpr double fit_tolerance = 4e-5;
/// A node that cuts pieces to a size takes this much of that, and leaves the rest to the nodes after it.
inline constexpr double cutting_fit_tolerance = fit_tolerance / 2;

}  // namespace seamline
