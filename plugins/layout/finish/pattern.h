// Draws flat pieces as a pattern for cloth, leather or stiff sheet.
#pragma once

#include <functional>

#include "layout/finish/grain.h"
#include "layout/finish/teeth.h"
#include "layout/sheets/finished.h"

namespace seamline {

struct PatternOptions {
  double width = 10;  ///< Of the allowance, in millimetres.
  Grain grain = Grain::length;
  bool slit_notches = false;
  double least_bend = 25 * pi / 180;
  double tabs = 0;  ///< Their depth. An allowance takes their place.
  bool rulings = false;
  bool stiff = false;  ///< Nothing is sewn, not even an allowance.
  /// Called now and then, from any thread. It may throw.
  std::function<void()> poll = [] {};

  Joinery joint() const {
    if (width == 0 && tabs > 0) return Joinery::tabs;
    return stiff || (width == 0 && grain == Grain::free) ? Joinery::butt : Joinery::sewn;
  }
};

struct Pattern {
  std::vector<Vec2> uv;  ///< Each piece is turned so that its grain runs along y.
  Drawing drawing;       ///< In that plane.
  std::vector<Seam> seams;
  Teeth teeth;
  double area = 0;    ///< With the allowances or tabs.
  double narrow = 0;  ///< The length of the banks that share their allowance with another.
  std::size_t bends = 0;
  std::size_t bends_without_angle = 0;
  std::size_t rulings = 0;

  // What has found no room or no direction, ascending.
  std::vector<Index> unnumbered;  ///< Seams, on one bank or both.
  std::vector<Index> unnamed;     ///< Pieces, as are the rest.
  std::vector<Index> without_arrow;
  std::vector<Index> off_axis;
};

/// Throws Refused if a piece has no outline.
Pattern make_pattern(const FlatPieces& given, const PatternOptions& options);

}  // namespace seamline
