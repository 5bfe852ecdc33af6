// From flat pieces to what is printed on them and cut around them. The steps are the same for paper, cloth
// and stiff sheet: seams, folds, joints, marks and labels.
#pragma once

#include "layout/finish/grain.h"
#include "layout/finish/joints.h"
#include "layout/sheets/drawing.h"

namespace seamline {

/// The defaults are those of a pattern for cloth. Lengths are millimetres.
struct FinishOptions {
  double width = 10;  ///< The width of the allowance.
  Grain grain = Grain::length;
  bool slit_notches = false;
  double least_bend = 25 * pi / 180;
  double least_fold = 0;  ///< A gentler fold gets no line, since the material takes it by itself.
  double tabs = 0;        ///< Their depth. An allowance takes their place.
  bool rulings = false;
  bool stiff = false;  ///< Nothing is sewn, not even an allowance.
  /// A paper model: each edge is a seam or a fold of its own, and the pieces get no notches and are not
  /// turned.
  bool by_edge = false;
  Numbering numbering = Numbering::outline;
  bool arrows = false;
  bool angles = true;
  double number_height = 4;
  /// Called now and then, from any thread. It may throw.
  std::function<void()> poll = [] {};

  Joinery joint() const {
    if (width == 0 && tabs > 0) return Joinery::tabs;
    return stiff || (width == 0 && grain == Grain::free) ? Joinery::butt : Joinery::sewn;
  }
};

inline FinishOptions paper_options(double tabs) {
  return {
      .width = 0, .grain = Grain::free, .tabs = tabs, .by_edge = true, .angles = false, .number_height = 2.5};
}

struct Finish {
  std::vector<Vec2> uv;  ///< Each piece of a pattern is turned so that its grain runs along y.
  Drawing drawing;       ///< What lies in that plane.
  std::vector<Seam> seams;
  TabSet tabs;
  double area = 0;    ///< With the allowances or tabs.
  double narrow = 0;  ///< The length of the banks that share their allowance with another.
  std::size_t bends = 0;
  std::size_t bends_without_angle = 0;
  std::size_t rulings = 0;
  std::vector<Index> slits;  ///< A side of each edge of the user's seams that has not opened.

  // What has found no room or no direction, ascending.
  std::vector<Index> unnumbered;  ///< Seams, on one bank or both.
  std::vector<Index> unnamed;     ///< Pieces, as are the rest.
  std::vector<Index> without_arrow;
  std::vector<Index> off_axis;
};

/// The `marks` stay on their pieces, and the labels keep clear of them. Throws Refused if a piece has no
/// outline.
Finish finish_pieces(const FlatPieces& given, const FinishOptions& options, const Drawing& marks = {});

}  // namespace seamline
