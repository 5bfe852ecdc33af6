// Wang, Wang, Tang and Yuen, "Reduce the Stretch in Surface Flattening by Finding Cutting Paths to the
// Surface Boundary" (2004). docs/darts.md says where this departs from it.
#pragma once

#include <functional>

#include "cut/darts/selection.h"

namespace seamline {

struct DartOptions {
  Selection selection;
  std::span<const double> cones;     ///< Per vertex, or empty. Those that are not 0 get a path too.
  std::optional<double> max_strain;  ///< On all but 1% of the area.
  bool part_overlaps = false;
  /// Returns the 2D corners for these seams.
  std::function<std::vector<Vec2>(const std::vector<std::uint8_t>&)> flatten;
  /// Is called when the latest flattening is the best so far.
  std::function<void()> keep;
  std::size_t rounds = 100;  ///< The most flattenings. With 0, only selection and topology decide.
  /// Is told the share that is done, and returns true when the search should end. May be empty.
  std::function<bool(double)> should_stop;
};

/// The cuts of the best round, and how they came out.
struct Darts {
  std::vector<std::uint8_t> seam;  ///< Per side. The given seams are kept.
  std::size_t flipped = 0;
  std::size_t overlaps = 0;  ///< Pairs of faces. Counted only with `part_overlaps`.
  double strain = 0;         ///< The 99th percentile.
  std::size_t rounds = 0;
  std::size_t selected = 0;
  std::size_t edges = 0;  ///< Of the new cuts.
  double length = 0;
};

/// Takes any mesh. `seam` is empty, or marks both sides of each given seam. Each piece becomes a disk.
Darts cut_darts(const Mesh& mesh, std::span<const std::uint8_t> seam, const DartOptions& options);

}  // namespace seamline
