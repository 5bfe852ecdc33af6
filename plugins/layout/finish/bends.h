// The sharp creases inside pieces, which are bent or pressed and not sewn.
#pragma once

#include "layout/finish/seams.h"

namespace seamline {

struct BendLine {
  Index piece = 0;
  Line points;
  double angle = 0;   ///< From flat: positive for a mountain.
  bool even = false;  ///< The angle is the same all along, to a degree.
  double radius = 0;  ///< Above 0 if the line is the middle of a rounded bend.
};

/// The edges inside pieces that bend by at least some angle.
struct Creases {
  Creases(const Mesh& mesh, const Seams& seams, double least_angle);

  bool is_anchor(Index vertex) const { return on_border[vertex] != 0 || count[vertex] > 1; }
  BendLine line_along(const FlatPieces& flat, std::span<const Index> sides) const;

  std::vector<double> angles;  ///< Per side: 0 if it is no crease.
  // Per vertex.
  std::vector<std::uint8_t> on_border;
  std::vector<Index> count;
  std::vector<double> roughness;  ///< The largest bend there that is no crease.
};

/// Chains of edges that bend by at least `least_angle`, and either stand out from the surface around them or
/// cross their piece at one angle. The facets and wrinkles of a round shape do neither. A chain with a loose
/// end must be `span` long.
std::vector<BendLine> find_bends(const FlatPieces& flat, const Seams& seams, double least_angle, double span);

/// Each edge inside a piece at which paper has to be folded, other than the user's own seams.
std::vector<BendLine> find_edge_folds(const FlatPieces& flat, const Seams& seams);

}  // namespace seamline
