// What a cutting machine does to one sheet.
#pragma once

#include <map>

#include "io/pages/pages.h"

namespace seamline {

/// Listed in the order of work: a piece that is cut free no longer lies still.
enum class Operation { mark, mountain, valley, cut };

struct Stroke {
  Operation operation;
  Line points;
  bool closed = false;
};

struct Job {
  Vec2 size{};
  std::vector<Stroke> strokes;  ///< By operation. The closed cuts are last, each before those around it.
};

struct JobOptions {
  bool marks = true;  ///< With the labels and marks.
  bool dashed = false;
};

/// Where an outline runs into its piece and back along the same line, that becomes a single open cut.
Job job_of(const Sheet& sheet, const JobOptions& options);

/// The paths of each piece on a sheet that just holds them, by the piece's index.
std::map<Index, Sheet> single_pieces(const Sheet& sheet);

}  // namespace seamline
