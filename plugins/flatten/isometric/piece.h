// One piece on its way into the plane.
#pragma once

#include "flatten/isometric/flatten.h"

namespace seamline::isometric {

using Hash = std::uint64_t;

Hash mixed(Hash hash, Hash value);
Hash mixed(Hash hash, double value);

struct Piece {
  /// Throws Refused unless the chart is a disk, perhaps with holes.
  static Piece of(Chart chart, const Mesh& mesh, const Options& options);

  Chart chart;
  Hash shape = 0;
  Membrane membrane;         ///< Empty until it is needed.
  std::vector<Vec2> points;  ///< At first the earlier layout's, unless that tears it.
  bool is_known = false;     ///< The earlier layout had this very piece.
  bool is_guarded = false;   ///< A barrier keeps it off itself.
  bool overlaps = false;
  Index first = 0;  ///< Its first vertex in its group.

  Fingerprint fingerprint(Hash task) const;

  /// Minimises the bare energy, from the better of the conformal and the earlier layout.
  Relaxation lay_flat(const Mesh& mesh, const Effort& effort);
  /// Starts again from a layout that does not overlap, and keeps it so. Changes nothing if there is none.
  Relaxation guard(const Mesh& mesh, const Effort& effort);
  /// The barrier that guard() ended with, for its group.
  Contacts contacts() const;
};

/// With the loop `outer` on a circle. Empty if rounding collapses a face.
std::vector<Vec2> tutte_start(const Chart& chart, const Membrane& membrane, std::size_t outer,
                              const Effort& effort);

}  // namespace seamline::isometric
