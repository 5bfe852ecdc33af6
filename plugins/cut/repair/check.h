// One flattening, and how it stands to the limits.
#pragma once

#include <seamline/geometry/mesh/measures.hpp>
#include "cut/repair/self_overlap.h"
#include "cut/repair/settings.h"

namespace seamline::cutting {

struct LayoutCheck {
  LayoutCheck(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
              const Limits& limits);

  bool is_sound() const { return flipped == 0 && overlaps.empty() && oversize.empty(); }
  bool passes() const { return is_sound() && load <= 1; }
  std::ptrdiff_t small_pieces() const { return std::count(is_small.begin(), is_small.end(), true); }
  double excess() const { return std::accumulate(blame.begin(), blame.end(), 0.0); }
  /// Less is better.
  auto rank() const {
    return std::tuple(flipped > 0, !overlaps.empty(), !oversize.empty(), std::max(load, 1.0), is_doubted,
                      cost);
  }

  Strains strains;
  DisjointSets::Labels pieces;
  std::size_t flipped = 0;
  bool is_doubted = false;  ///< The flattener has missed a promise of its own.
  std::vector<FacePair> overlaps;
  std::vector<Index> oversize;  ///< Pieces.
  std::vector<double> blame;  ///< Per face: its share of the area, if it is flipped or over the strain limit.
  double strain = 0;          ///< The 99th percentile, at true size or the mean scale, whichever is worse.
  double distortion = 0;
  double load = 0;             ///< The strain energy over what the tighter limit would allow.
  double length = 0;           ///< Of the seams, over the root of the area.
  double turns = 0;            ///< Of the outlines, if they are for sewing.
  double cost = 0;             ///< That, and all prices.
  std::vector<bool> is_fine;   ///< Per piece: its hollows are no reason to divide it.
  std::vector<bool> is_small;  ///< Per piece.

 private:
  void judge_strain(std::span<const Vec2> uv, const Limits& limits, double area);
  void judge_shapes(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
                    const Limits& limits, double area);
};

/// Per vertex: whether a seam ends there.
std::vector<bool> tips_of(const Mesh& mesh, std::span<const std::uint8_t> seam);

/// The larger of the two shares of `room` that a convex hull takes, turned as suits best.
double share_of_room(std::span<const Vec2> hull, const Vec2& room);

}  // namespace seamline::cutting
