// The lines that stand for straight folds side by side.
#pragma once

#include "layout/finish/bends.h"

namespace seamline {

/// Folds that follow each other, with one facet between each two, and all running the same way.
using FoldRow = std::vector<BendLine>;

/// A facet that is so many times as wide as others is a flat, and no part of their curve.
inline constexpr double flat_contrast = 3;

/// The widest that the facet between two such folds is.
double gap_between(const BendLine& a, const BendLine& b);

/// Their angles add up to those of the folds, and a tight radius is one line.
std::vector<BendLine> bends_for(const FoldRow& row);

/// The folds that are far enough apart. Where two meet, as at the tip of a cone, the later one stops short.
std::vector<BendLine> rulings_for(const FoldRow& row);

}  // namespace seamline
