// From a net to what is printed on it and cut around it.
#pragma once

#include <functional>

#include "layout/sheets/drawing.h"

namespace seamline {

struct FlatModel {
  Mesh mesh;
  std::span<const Vec2> uv;
  std::span<const Index> piece;
  std::span<const std::uint8_t> seam;
  std::span<const std::uint8_t> own_seam;  ///< Those that the user asked for. May be empty, as may the seeds.
  std::span<const std::uint8_t> seeds;
};

enum class Numbering { outline, gluing };

struct PaperOptions {
  double tabs = 5;
  double label_height = 2.5;
  Numbering numbering = Numbering::outline;
  bool arrows = false;
  bool angles = false;
  std::function<void()> tick = [] {};  ///< Called now and then. It may throw to end the work.
};

struct PaperModel {
  Drawing drawing;
  std::vector<Index> cuts;         ///< A side of each cut edge, in the order of their numbers.
  std::vector<double> tab_depths;  ///< Of each of those, or 0.
  std::vector<Index> unnumbered;   ///< Sides without room for their number.
  std::vector<Index> unnamed;      ///< Pieces without room for their name.
  std::size_t folds = 0;           ///< Between faces.
  std::size_t folds_without_angle = 0;
};

PaperModel make_paper_model(const FlatModel& flat, const PaperOptions& options);

}  // namespace seamline
