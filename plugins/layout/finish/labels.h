// Finds room on one piece for its words and its grain arrow, clear of all lines and of each other.
#pragma once

#include "layout/finish/marks.h"
#include "layout/finish/teeth.h"

namespace seamline {

/// Adds to the piece's drawing, which has all its other lines. The functions return false if there is no
/// room.
class PieceLabeller {
 public:
  /// `inner` are some points on the piece, in case that it is thin.
  PieceLabeller(const Borders& borders, const Line& inner, Drawing& drawing);

  /// In the allowance if it fits, where it will not show, and nearer to its own bank than to any other.
  bool place_number(const Seam& seam, Index tag, const std::string& text);
  /// On one of this bank's teeth, as near to the middle of the seam as it fits.
  bool place_on_tooth(std::span<const Tooth> teeth, const Seam& seam, Index tag, const std::string& text);
  bool place_name(const std::string& text, double most_height);
  bool place_angle(const BendLine& bend, const std::string& text);
  /// Along y. It has a head at both ends unless it is `directed`.
  bool place_arrow(bool directed);

 private:
  bool is_free(const OrientedBox& oriented, bool across_bends) const;
  bool place(const Label& label, bool across_bends);

  const Borders& borders_;
  Drawing& drawing_;
  SegmentIndex ink_;
  SegmentIndex bends_;
  bool is_ruled_ = false;
  Vec2 size_{};
  Line spots_;  ///< On the material, from the deepest within the piece outwards.
  std::vector<OrientedBox> taken_;
};

}  // namespace seamline
