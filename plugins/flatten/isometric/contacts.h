// Keeps a piece's outline from running into itself, by a barrier between its vertices and its sides, as in
// Smith and Schaefer, "Bijective Parameterization with Free Boundaries" (2015).
#pragma once

#include "flatten/isometric/link.h"
#include "flatten/isometric/membrane.h"

namespace seamline::isometric {

/// Whether a layout without flips lies on itself, as find_faults() would say of this piece alone.
bool overlaps_itself(const Chart& chart, const Mesh& mesh, std::span<const Vec2> x);

/// For one piece.
class Contacts {
 public:
  /// Its vertices are numbered from `first` in the layouts. `reach` scales the gap at which the barrier sets
  /// in: at 1 that is about a side's length.
  Contacts(const Chart& chart, const Membrane& membrane, Index first, double reach);

  /// False if the outline meets itself.
  bool add_links(std::span<const Vec2> x, std::vector<Link>& links) const;

 private:
  struct Side {
    Edge ends;
    Index apex;  ///< The third corner of its face.
    Index loop;
    double start;  ///< Along the loop, on the surface.
    double length;
  };

  /// The gap at which the first end of `own` begins to feel `other`.
  double range(const Side& own, const Side& other) const;

  std::vector<Side> sides_;
  std::vector<double> loop_lengths_;
  double mean_length_ = 0;
  double reach_;
};

}  // namespace seamline::isometric
