// A layout that neither folds nor overlaps: Tutte, "How to Draw a Graph" (1963).
#pragma once

#include <functional>

#include <seamline/geometry/mesh/chart.hpp>

namespace seamline {

/// What the embedding needs to know of a chart's shape.
struct TutteShape {
  std::vector<double> lengths;     ///< Per side.
  std::vector<double> cotangents;  ///< Per side: of the angle across from it.
  double area = 0;
};

/// Less is better, and infinity rejects a layout in which rounding has collapsed a face. It may scale the
/// points, and may throw.
using RateLayout = std::function<double(std::span<Vec2>)>;

/// Puts the loop `outer` on a circle, and each other vertex at a weighted mean of its neighbours. Returns the
/// best of several weightings, or nothing if all are rejected.
std::vector<Vec2> tutte_embedding(const Chart& chart, const TutteShape& shape, std::size_t outer,
                                  const RateLayout& rate);

}  // namespace seamline
