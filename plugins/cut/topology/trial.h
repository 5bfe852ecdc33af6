#pragma once

#include <seamline/geometry/mesh/chart.hpp>

namespace seamline {

/// How one chart came out of a trial.
struct Verdict {
  double faulty_area = infinity;  ///< Flipped, overlapping, or crushed to make room.
  double distortion = infinity;
};

/// The charts may lie anywhere in `uv`, also on each other.
std::vector<Verdict> judge_charts(const Mesh& mesh, std::span<const Chart> charts,
                                  std::span<const std::uint8_t> seam, std::vector<Vec2> uv);

}  // namespace seamline
