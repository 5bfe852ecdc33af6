// Finds room on one piece for its words and its grain arrow, clear of all lines and of each other. Each label
// is first placed at its least height, so that as many as possible find room. Then they grow.
#pragma once

#include <map>

#include "common/grid.h"
#include "layout/finish/joints.h"
#include "layout/finish/marks.h"

namespace seamline {

using TabsByBank = std::map<Index, std::vector<const Tab*>>;

/// The millimetres of digits in type of 6 points.
inline constexpr double least_label_height = 1.5;

/// What stands on `piece` beside a seam with this number: with the partner's name if that is another piece,
/// or else with a full stop if it reads as another number when it is upside down.
std::string number_text(std::size_t number, Index piece, Index partner);

/// Its lengths are millimetres.
struct LabelStyle {
  // The heights that labels grow to.
  double number = 4;
  double name = 14;
  double angle = 2.5;
  /// A number goes on a tab or into the allowance, where it will not show, if it can be this high there.
  double hidden_number = 2.2;
  double arrow_room = 0;  ///< What a number on a face leaves free along its edge.
  double margin = 0.2;    ///< Around a label, as a share of its height.
  /// The seams are single edges, which leave a number no choice. It lies right beside its own, or has a
  /// leader.
  bool by_edge = false;
};

/// Adds to the piece's drawing, which has all its other lines. The functions that place return false if there
/// is no room. Their arguments must outlive it.
class Labeller {
 public:
  Labeller(const Borders& borders, const LabelStyle& style, Drawing& drawing);

  /// On each of these banks. Returns those that have no room. poll() may throw.
  std::vector<Index> place_numbers(std::vector<Index> tags, TabsByBank tabs,
                                   const std::function<void()>& poll);
  /// `inner` are some points on the piece, in case that it is thin.
  bool place_name(const Line& inner);
  /// With its radius, if it has one and there is room.
  bool place_angle(const BendLine& bend);
  /// Takes them in the order in which they were placed.
  void grow_labels();
  /// Along y, after the name. It has a head at both ends unless it is `directed`.
  bool place_arrow(bool directed);

 private:
  /// Gives a label a centre and an axis at which it fits with its height, or returns false.
  using Finder = std::function<bool(Label&)>;
  struct Growing {
    std::size_t label;
    Index box;
    double height;
    Finder find;
  };

  OrientedBox box_around(const Label& label) const;
  void take(const OrientedBox& box);
  bool is_clear(const OrientedBox& box, bool across_folds);
  bool fits(const OrientedBox& box, bool across_folds);
  /// Whether a number there can still be read when its seam is joined.
  bool stays_readable(Index tag, const Label& label) const;
  bool place(Label label, double most_height, const Finder& find);
  double depth_of(const Label& label) const;
  bool find_beside(const Vec2& from, const Vec2& to, double left, Label& label);
  bool find_along_bank(Index tag, double out, bool across_folds, Label& label);
  bool find_inside(Index tag, bool across_folds, Label& label);
  bool find_spot(bool last_resort, Label& label);
  bool place_number(Index tag, std::vector<const Tab*> tabs);
  bool place_with_leader(Index tag, const Tab* tab, Label label);

  const Borders& borders_;
  LabelStyle style_;
  Drawing& drawing_;
  SegmentIndex ink_;
  SegmentIndex folds_;
  Box<2> bounds_;
  bool is_ruled_;
  /// Points on the material, from the deepest within the piece outwards, and how many lie on its faces.
  Line spots_;
  std::size_t inner_spots_ = 0;
  std::vector<OrientedBox> taken_;
  Grid grid_;            ///< Finds those.
  Index lifted_ = none;  ///< The box of the label that is growing, which is not in its own way.
  std::vector<Growing> growing_;
};

}  // namespace seamline
