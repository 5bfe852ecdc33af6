// From a net to what is printed on it and cut around it.
#pragma once

#include <functional>

#include "layout/sheets/finished.h"
#include "layout/sheets/tab_seeds.h"

namespace seamline {

struct FlatModel {
  Mesh mesh;
  std::span<const Vec2> uv;
  std::span<const Index> piece;
  std::span<const std::uint8_t> seam;
  std::span<const std::uint8_t> own_seam;  ///< Those that the user asked for. May be empty, as may the seeds.
  std::span<const Vec2> seeds;
};

enum class Numbering { outline, gluing };

struct PaperOptions {
  double tabs = usual_tab_width;
  double label_height = 2.5;
  Numbering numbering = Numbering::outline;
  bool arrows = false;
  bool angles = false;
  /// Called now and then. Returns true if the time is up, and may throw to end the work.
  std::function<bool()> tick = [] { return false; };
};

struct PaperModel {
  Drawing drawing;
  std::vector<Index> cuts;         ///< A side of each cut edge, in the order of their numbers.
  std::vector<Index> partners;     ///< The side that each of those is glued to,
  std::vector<double> tab_depths;  ///< and the depth of its tab, or 0.
  std::vector<Index> unnumbered;   ///< A side of each edge that lacks room for one of its numbers.
  std::vector<Index> slits;        ///< A side of each edge of the user's seams that has not opened.
  std::vector<Index> unnamed;      ///< Pieces without room for their name.
  /// Of the cuts' length: without their tab, or without a number on a side. Pieces count by their area.
  double share_lacking = 0;
  std::size_t folds = 0;  ///< Between faces.
  std::size_t folds_without_angle = 0;
};

PaperModel make_paper_model(const FlatModel& flat, const PaperOptions& options);

}  // namespace seamline
