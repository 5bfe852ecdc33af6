// Unfolds a small patch of a layout, by the energy of Garanzha, Kaporin, Kudryavtseva, Protais, Ray and
// Sokolov, "Foldover-free Maps in 50 Lines of Code" (2021).
#pragma once

#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

struct TangledPatch {
  std::vector<Vec2> points;
  std::size_t free_count = 0;  ///< The first points move; the others stay.
  std::vector<Triangle> triangles;
  std::vector<Vec3> lengths;  ///< Per triangle: its sides on the surface.
  std::vector<bool> counts;   ///< Per triangle: false if it has no area on the surface, and may stay flipped.
  std::vector<std::array<Index, 2>>
      outline;  ///< Edges that should keep their place and, above all, their length.
};

/// Whether the triangle is turned over, or so thin beside its shape on the surface that rounding decides.
bool is_folded(const Vec2& a, const Vec2& b, const Vec2& c, const Vec3& lengths);

/// Moves the free points. Returns whether no triangle that counts is folded any more.
bool unfold_patch(TangledPatch& patch);

}  // namespace seamline
