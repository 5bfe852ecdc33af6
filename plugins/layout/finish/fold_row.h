// The lines that stand for straight folds side by side.
#pragma once

#include "layout/finish/rulings.h"

namespace seamline {

/// Folds that follow each other, with one facet between each two, and all running the same way.
using FoldRow = std::vector<BendLine>;

/// All are tolerances, in radians and millimetres.
struct FacetSettings {
  double gentlest_fold = 0.25 * pi / 180;  ///< Less may be a file's rounding.
  /// Hundredths of a millimetre tilt the facets of a tight radius by this much.
  double gentlest_rough_fold = 2 * pi / 180;
  double gentlest_line = pi / 180;          ///< A line with less would be labelled as flat.
  std::size_t folds_of_a_curve = 5;         ///< A round piece has at least so many.
  double least_corrugation = 5 * pi / 180;  ///< Such folds that go to and fro are corrugations or pleats.
  double coarse_facet = 0.7 * ruling_turn;  ///< With finer facets, a fit finds better rulings.
  double flat_contrast = 3;        ///< A facet so many times as wide as others is no part of their curve.
  double widest_radius_band = 16;  ///< Three or more crowded folds within it are one bend with a radius,
  double least_net_turn = 0.5;     ///< unless their angles cancel down to this share,
  double fullest_bend = 1.5 * pi + pi / 180;  ///< or add up to more than this, as on a thin pipe.
  double most_stray = 0.3;  ///< How far the shape may change where one line stands for several folds.
};
inline constexpr FacetSettings faceting;

/// The widest that the facet between two such folds is.
double gap_between(const BendLine& a, const BendLine& b);

/// Their angles add up to those of the folds, and a tight radius is one line.
std::vector<BendLine> bends_for(const FoldRow& row);

/// The folds that are far enough apart. Where two meet, as at the tip of a cone, the later one stops short.
std::vector<BendLine> rulings_for(const FoldRow& row);

}  // namespace seamline
