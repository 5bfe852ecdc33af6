// Compares layouts by the measures of the report.
#pragma once

#include <seamline/geometry/mesh/measures.hpp>

namespace seamline {

enum class Better { lower, higher, nearer_one };
/// What a measure takes besides the shapes of the pieces.
enum class Needs { nothing, places, original };

struct MeasureKind {
  std::string_view name;
  Better better = Better::lower;
  Needs needs = Needs::nothing;
};

/// Throws std::runtime_error if the report has no such measure.
const MeasureKind& measure_kind(std::string_view name);

struct Limit {
  std::string measure;
  double bound = 0;  ///< In the measure's own unit.
  bool upper = true;

  /// As a share of the bound, or of 1 if that is 0. It is 0 if the limit holds.
  double excess(const Measures& measures) const;
};

/// "strain_p99_pct:10% pieces:24". A measure in percent takes a share, and one with a blank value has no
/// limit. Throws std::runtime_error.
std::vector<Limit> parse_limits(std::string_view text, bool upper);

/// The corners, with the pieces moved clear of each other.
std::vector<Vec2> spread_out(std::span<const Vec2> uv, std::span<const Index> piece);

inline double faults_of(const Measures& measures) {
  return measures.at("flipped") + measures.at("overlapping");
}

/// The one with the fewest faults, then the least excess over the limits, then one whose seams are not far
/// dearer than the cheapest of the `prices`, then the most wishes met, then the best by `by`, then the first.
std::size_t best_of(std::span<const Measures> layouts, const MeasureKind& by, std::span<const Limit> limits,
                    std::span<const Limit> wishes = {}, std::span<const double> prices = {});

}  // namespace seamline
