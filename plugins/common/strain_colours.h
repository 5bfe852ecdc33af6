// The colours for strain and for faults, which the preview and the report page share.
#pragma once

#include <seamline/geometry/mesh/measures.hpp>

namespace seamline {

using Rgb8 = std::array<std::uint8_t, 3>;

/// The colour of flipped and overlapping faces.
inline constexpr Rgb8 fault_magenta{255, 0, 220};

/// To either side of the neutral colour.
inline constexpr int ramp_steps = 30;

/// From blue for compressed at -ramp_steps, to red for stretched at ramp_steps.
inline Rgb8 ramp_colour(int step) {
  constexpr std::array<Vec3, 5> stops{
      {{28, 78, 160}, {118, 172, 218}, {236, 234, 224}, {240, 150, 100}, {178, 24, 36}}};
  const double at = 2 + 2.0 * step / ramp_steps;
  const int stop = std::min(3, static_cast<int>(at));
  const Vec3 mixed = stops[stop] + (at - stop) * (stops[stop + 1] - stops[stop]);
  Rgb8 colour{};
  for (int k = 0; k < 3; ++k) colour[k] = static_cast<std::uint8_t>(std::lround(mixed[k]));
  return colour;
}

/// The strain at which the colours end: 1, 2 or 5 times a power of ten, from 1% to 200%, that covers 95% of
/// the area if it can.
inline double strain_range(const Strains& strains) {
  const double strain = std::min(strains.quantile(0.95), 2.0);
  double decade = 0.01;
  while (10 * decade < strain) decade *= 10;
  for (const double factor : {1, 2, 5}) {
    if (factor * decade >= strain) return factor * decade;
  }
  return 10 * decade;
}

}  // namespace seamline
