// Closing seams between pieces, where the pieces lie flat as one after all.
#pragma once

#include <set>

#include "cut/darts/trial.h"

namespace seamline {

/// A run is a chain of cut edges between two pieces, from one fork to the next. Closing it makes one disk of
/// two. A pass chooses runs, flattens with all of them closed, and closes those for good that did no harm.
class Rejoiner {
 public:
  /// `given` is empty, or marks the sides that stay cut. The `pinned` vertices stay on a cut.
  Rejoiner(const Mesh& mesh, std::span<const std::uint8_t> given, std::vector<Index> pinned);

  /// At most one at each piece, and none that was chosen before. Small pieces choose first, and take their
  /// longest. Returns whether there are any.
  bool choose_runs(std::span<const std::uint8_t> seam);
  std::vector<std::uint8_t> close_all(std::vector<std::uint8_t> seam) const;
  /// From the trials before and after close_all().
  std::vector<std::uint8_t> close_harmless(const Trial& apart, const Trial& joined) const;

 private:
  using Run = std::vector<Index>;  ///< The lower side of each edge, ascending.

  std::vector<Run> find_runs(std::span<const std::uint8_t> seam, std::span<const Index> piece) const;
  void close(const Run& run, std::vector<std::uint8_t>& seam) const;

  Mesh mesh_;
  std::span<const std::uint8_t> given_;
  std::vector<Index> pinned_;
  std::vector<Run> chosen_;
  std::set<Run> tried_;
};

}  // namespace seamline
