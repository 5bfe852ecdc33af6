// Triangles that span rims. A rim lists its vertices the way that the new faces are to turn.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

using Cycle = std::vector<Index>;

/// A rim as seen along its mean normal.
struct RimView {
  RimView(std::span<const Vec3> positions, const Cycle& rim);

  /// Across, upwards, and along the normal.
  Vec3 local(const Vec3& point) const;
  bool is_flat() const;
  /// Whether the point is in the rim's plane, and inside it.
  bool surrounds(const Vec3& point) const;

  Vec3 origin;
  Vec3 normal;
  Vec3 across;
  std::vector<Vec2> polygon;
  double area = 0;
  double width = 0;      ///< The longest side of the smallest box around it.
  double thickness = 0;  ///< Along the normal.
};

/// The constrained Delaunay triangles within `rim` and around `holes`, as seen along the rim's mean normal.
/// None if the rim crosses itself in that view.
std::vector<Triangle> projected_cap(std::span<const Vec3> positions, const Cycle& rim,
                                    std::vector<Cycle> holes = {});

/// The triangles that bend least, against each other and against the `normals` of the faces along the rim, by
/// dynamic programming as in Liepa, "Filling Holes in Meshes", 2003. He ranks by the worst angle and then by
/// area; we add up angles times lengths, with a little for each length, since paper wants few, short folds.
/// No diagonal joins two vertices for which is_edge() holds. None if the rim has hundreds of vertices.
std::vector<Triangle> least_bent_cap(std::span<const Vec3> positions, const Cycle& rim,
                                     std::span<const Vec3> normals,
                                     const std::function<bool(Index, Index)>& is_edge);

}  // namespace seamline
