// Finds each label a place on the material of its piece, clear of the cuts and of all other labels.
#pragma once

#include "common/grid.h"
#include "layout/sheets/drawing.h"
#include "layout/tabs/tabs.h"

namespace seamline {

/// In millimetres: that of digits in type of 6 points.
inline constexpr double least_label_height = 1.5;

/// Adds to a drawing that has its outlines, tabs and folds. The functions that place return false if there
/// is no room.
class Labeller {
 public:
  /// Numbers keep `inset` from their edges.
  Labeller(const CutNet& net, const std::vector<Tab>& tabs, double inset, Drawing drawing);

  const Drawing& drawing() const { return drawing_; }

  /// At the least height, along its side and reading with it: on its tab, or else on its face. Failing that,
  /// nearby, with a line to its side.
  bool place_number(Index side, const std::string& text);
  /// As large as fits, on one of these faces of a piece.
  bool place_name(std::vector<Index> faces, const std::string& text);
  /// Beside a fold, on either face.
  bool place_angle(Index side, const std::string& text);
  /// Makes the numbers that have room for it larger, up to `height`.
  void enlarge_numbers(double height);

 private:
  enum class Kind { cut, fold, ink, gone };
  struct Item {
    FlatTriangle corners;
    Kind kind;
  };
  struct Number {
    Index side;
    std::size_t label;
    std::size_t item;  ///< The first of its two.
  };

  void add(Index piece, const FlatTriangle& corners, Kind kind);
  void add(const Label& label);
  bool meets(Index piece, const FlatTriangle& corners, bool folds_too);
  bool fits(const Label& label, bool across_folds);
  bool place_with_leader(Index side, const std::string& text);
  bool find_at_end(const Vec2& end, const Vec2& way, Label& label);
  bool find_beside(Index side, Label& label, bool on_tab, bool across_folds);

  const CutNet& net_;
  const std::vector<Tab>& tabs_;
  double inset_;
  Drawing drawing_;
  Grid grid_;
  std::vector<Item> items_;
  Grid material_grid_;
  std::vector<FlatTriangle> material_;
  std::vector<Number> numbers_;
};

}  // namespace seamline
