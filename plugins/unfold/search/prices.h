// What it costs to cut each edge, in tabs that lack room.
#pragma once

#include "unfold/net/hinges.h"

namespace seamline {

/// Sets of faces that are joined in one plane.
DisjointSets::Labels flat_regions(const Hinges& hinges);

double mean_length(const Hinges& hinges);

/// Per side. A mean edge costs 1, and a cut through a flat region `flat` more.
std::vector<double> bare_prices(const Hinges& hinges, double flat);

/// Per side, for a model in millimetres. It is below 0 where a fold would be too short to hold its faces.
std::vector<double> paper_prices(const Hinges& hinges);

}  // namespace seamline
