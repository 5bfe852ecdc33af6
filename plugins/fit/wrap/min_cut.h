// Boost.Graph compiles slowly, so it stays behind this function.
#pragma once

#include <seamline/types.hpp>
#include <span>
#include <vector>

namespace seamline::wrapping {

/// What it costs to take just one of two items.
struct Coupling {
  Index first;
  Index second;
  double cost;
};

/// The smallest set of items for which the sum of their `costs` and of the couplings that it breaks is least.
std::vector<Index> cheapest_set(std::span<const double> costs, std::span<const Coupling> couplings);

}  // namespace seamline::wrapping
