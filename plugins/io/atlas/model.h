// The user's model as its file had it, with new texture coordinates.
#pragma once

#include <seamline/surface.hpp>

#include "io/import/verbatim.h"

namespace seamline {

class Model {
 public:
  /// `layout` has the faces of `original`, other than those without area, whole and facing the same way, and
  /// no seam within a polygon. Throws std::runtime_error, naming the face, if not.
  Model(Surface original, const Surface& layout);

  const Surface& original() const { return original_; }
  /// Millimetres per written unit.
  double unit() const;

  /// Per corner of a polygon.
  std::span<const Index> vertices() const { return vertices_; }
  std::span<const Vec2> uv() const { return uv_; }

  /// The polygon's corner at a corner of the original's triangles.
  Index corner(Index side) const { return corners_.empty() ? side : corners_[side / 3][side % 3]; }

 private:
  void take_coordinates(const Surface& layout);
  void fill_gaps();
  void fill_ring(Index begin, Index end);

  Surface original_;
  std::span<const Triangle> corners_;
  std::span<const Index> vertices_;
  std::vector<Vec2> uv_;
  std::vector<bool> known_;  ///< Per corner of a polygon: whether it has its coordinates yet.
};

}  // namespace seamline
