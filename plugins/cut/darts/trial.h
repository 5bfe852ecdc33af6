// One flattening of a set of seams, and what is wrong with it.
#pragma once

#include "cut/darts/darts.h"
#include "cut/darts/overlaps.h"

namespace seamline {

/// The share of the area that may exceed the strain limit, as in the measure strain_p99_pct.
inline constexpr double exempt_share = 0.01;

struct Trial {
  Trial(const Mesh& mesh, std::vector<std::uint8_t> cuts, const DartOptions& options);

  /// Less is better.
  auto rank() const {
    return std::tuple(flipped.size(), !overlaps.empty(), excess, overlaps.size(), folded.size());
  }
  bool is_valid() const { return flipped.empty() && overlaps.empty(); }
  bool passes() const { return is_valid() && excess == 0; }
  double strained_share() const { return std::accumulate(strained.begin(), strained.end(), 0.0); }

  std::vector<std::uint8_t> seam;
  std::vector<Index> flipped;
  std::vector<Index> folded;  ///< Flipped or crushed.
  std::vector<FacePair> overlaps;
  std::vector<double> strained;  ///< Per face: its share of the area, if it is over the limit.
  double strain = 0;             ///< The 99th percentile.
  double excess = 0;             ///< Of that over the limit.
};

}  // namespace seamline
