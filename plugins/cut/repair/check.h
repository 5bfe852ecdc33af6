// How one flattening stands to the limits, and what it costs.
#pragma once

#include <tuple>

#include <seamline/geometry/mesh/measures.hpp>
#include "cut/repair/self_overlap.h"
#include "cut/repair/settings.h"

namespace seamline::cutting {

struct PieceCheck {
  double share = 0;  ///< Its share of the area.
  double blame = 0;  ///< The sum over its faces.
  bool is_small = false;
  bool is_oversize = false;
  bool stays_whole = false;  ///< Its hollows are no reason to divide it.
};

struct LayoutCheck {
  /// The pieces may lie anywhere in `uv`, also on each other.
  LayoutCheck(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
              const RepairSettings& settings, std::span<const double> prices = {});

  bool is_sound() const { return flipped.empty() && overlaps.empty() && oversize_pieces == 0; }
  bool passes() const { return is_sound() && load <= 1; }
  /// The share of the area that is blamed.
  double excess() const { return std::accumulate(blame.begin(), blame.end(), 0.0); }
  /// Less is better.
  auto rank() const {
    return std::tuple(flipped.size(), !overlaps.empty(), oversize, std::max(load, 1.0), overlaps.size(),
                      crushed.size(), is_doubted, cost);
  }

  Strains strains;
  std::vector<Index> piece_of;  ///< Per face.
  std::vector<PieceCheck> pieces;
  std::size_t small_pieces = 0;
  std::size_t oversize_pieces = 0;
  double oversize = 0;             ///< The largest share of the room that one of those takes.
  std::vector<bool> is_tip;        ///< Per vertex: whether a seam ends there.
  std::vector<Index> flipped;      ///< Faces.
  std::vector<Index> crushed;      ///< Faces that a flattener has squeezed rather than flip them.
  std::vector<FacePair> overlaps;  ///< Empty if they are allowed.
  bool is_doubted = false;         ///< The flattener has missed a promise of its own.
  std::vector<double> blame;  ///< Per face: its share of the area, if it is flipped, crushed or overstrained.
  double strain = 0;          ///< The 99th percentile, if it has a limit.
  double distortion = 0;
  double load = 0;    ///< The strain energy over what the tighter limit would allow.
  double length = 0;  ///< The seams' length, over the root of the area.
  double turns = 0;   ///< The full turns of all outlines.
  double cost = 0;    ///< The length, and all prices.

 private:
  void judge_strain(const RepairSettings& settings, double area);
  void judge_faces(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
                   const RepairSettings& settings, double area);
  void judge_pieces(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
                    const RepairSettings& settings, double area);
};

/// The larger of the two shares of `room` that a convex hull takes, turned as suits best.
double share_of_room(std::span<const Vec2> hull, const Vec2& room);

}  // namespace seamline::cutting
