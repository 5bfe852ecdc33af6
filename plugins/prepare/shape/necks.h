// The borders that may part a limb from its body, and what each is worth.
#pragma once

#include "prepare/shape/loops.h"
#include "prepare/shape/plane_fit.h"

namespace seamline::shape {

inline constexpr double degree = pi / 180;
/// Of the model's area. A smaller part is a detail.
inline constexpr double least_part_share = 0.004;

struct Neck {
  Region region;  ///< Its smaller side.
  std::vector<Loop> loops;
  double length = 0;
  /// The concavity that it must exceed. Infinite if the region is too small, or does not stand out.
  double price = infinity;

  /// Its concavity within the parts so far, less its price.
  double margin(const Relief& relief, std::span<const Index> parts) const {
    return price < infinity ? concavity_of(relief, loops, parts) - price : -infinity;
  }
};

/// Borders that are cheaper than those around them. They may cross or repeat each other.
std::vector<Neck> find_necks(const Relief& relief);

/// The neck, moved onto the borders of these parts or clear of them.
Neck fitted_in(const Relief& relief, const Neck& neck, std::span<const Index> parts);

/// Takes necks to the other side of a mirror.
class NeckMirror {
 public:
  NeckMirror(const Relief& relief, const Plane& mirror);

  /// The neck and its image, without what they share. Or, if they share the most, one neck for both. Each is
  /// fitted in among the parts.
  std::vector<Neck> operator()(const Neck& neck, std::span<const Index> parts) const;

 private:
  const Relief& relief_;
  /// Per face: the one at its image. Where the shape does not match, that of the nearest face where it does.
  std::vector<Index> images_;
};

}  // namespace seamline::shape
