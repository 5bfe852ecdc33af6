// The stretches of a mesh within which any triangles would do as well.
#pragma once

#include <seamline/geometry/mesh/distance.hpp>
#include "prepare/union/unite.h"

namespace seamline::uniting {

/// Sets of faces in one plane, with one material and group and no seam, over which the texture coordinates
/// and colours change linearly.
class Regions {
 public:
  Regions(const UnionInput& input, double noise);

  Index of(Index face) const { return labels_[face]; }
  /// The nearest place to `point` that a walk from `face` through its region finds.
  Foot foot(Index face, const Vec3& point) const;

 private:
  Mesh mesh_;
  double noise_;
  std::vector<Index> labels_;
};

/// The value of an array on corners.
template <std::size_t N>
Vec<N> value_at(std::span<const Vec<N>> values, const Foot& foot) {
  const std::span<const Vec<N>> own = values.subspan(3 * foot.face, 3);
  if (const auto* corner = std::ranges::find(foot.weights, 1.0); corner != foot.weights.end())
    return own[corner - foot.weights.begin()];
  return own[0] + foot.weights[1] * (own[1] - own[0]) + foot.weights[2] * (own[2] - own[0]);
}

}  // namespace seamline::uniting
