// The shape in space of one flat piece, looked up by points in the plane.
#pragma once

#include "layout/finish/seams.h"

namespace seamline {

class BentPiece {
 public:
  struct Point {
    Vec3 position;
    Vec3 normal;  ///< Its face's, as a unit vector.
  };

  /// Valid while the arrays of `flat` are. `borders` are the piece's outline and its creases.
  BentPiece(const FlatPieces& flat, std::span<const Index> faces, std::vector<Segment> borders);

  /// A point off the piece takes the plane of the nearest face.
  Point at(const Vec2& point) const;
  /// How far one can go along the unit vector `way` before a border, and at most `reach`.
  double room(const Vec2& from, const Vec2& way, double reach) const;
  double to_border(const Vec2& point) const { return borders_.nearest(point).distance; }

  /// How wide the faces are across their longest sides. Normals say nothing about less than this.
  double facet() const { return facet_; }
  /// No line on the piece is longer.
  double diameter() const { return diameter_; }

 private:
  BentPiece(const FlatPieces& flat, std::vector<Segment> borders, const std::vector<BoxTree<2>::Item>& faces);

  FlatPieces flat_;
  BoxTree<2> faces_;
  SegmentIndex borders_;
  double facet_ = 0;
  double diameter_ = 0;
};

}  // namespace seamline
