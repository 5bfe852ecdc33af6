// The genetic search for an order in which to stitch patches: Sec. 5 of the paper that surgery.h cites.
#pragma once

#include <seamline/geometry/base/random.hpp>
#include "unfold/surgery/quilt.h"

namespace seamline {

/// The search ends with whichever is reached first.
struct EvolveOptions {
  int generations = 0;
  int patience = 0;  ///< Generations without gain.
  std::uint64_t steps =
      0;  ///< The most Quilt::steps(). If they allow few generations, the population shrinks.
};

struct Evolution {
  std::size_t genes = 0;  ///< Stitchable edges between the first patches.
  std::size_t population = 0;
  int generations = 0;
};

/// Stitches the patches of `quilt` in the fittest order that is found. `edges` is from edges_by_weight().
Evolution evolve(Quilt& quilt, std::span<const Index> edges, const EvolveOptions& options, Random& random,
                 const Watch& watch);

}  // namespace seamline
