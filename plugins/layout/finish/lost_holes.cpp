#include "layout/finish/lost_holes.h"

#include <seamline/geometry/mesh/outlines.hpp>

namespace seamline {
namespace {

/// The millimetres by which a cut that follows a hem may be further from it than the allowance is wide.
constexpr double cut_stray = 0.05;
/// A hole is lost unless the cut follows this share of it. It always follows the very ends of a notch.
constexpr double least_followed = 0.1;

}  // namespace

std::vector<Index> find_lost_holes(const Mesh& mesh, std::span<const Index> piece, const Finish& pattern,
                                   double width) {
  std::vector<std::vector<Segment>> borders(1 + *std::max_element(piece.begin(), piece.end()));
  for (const Path& path : pattern.drawing.paths) {
    if (is_border(path.role)) add_segments(closed_line(path.points), borders[path.piece]);
  }
  std::vector<SegmentIndex> cuts;
  cuts.reserve(borders.size());
  for (std::vector<Segment>& segments : borders) cuts.emplace_back(std::move(segments));

  std::vector<Index> lost;
  for (const std::vector<Index>& loop : outline_sides(mesh.twin, {})) {
    double length = 0;
    double followed = 0;
    for (const Index side : loop) {
      const Vec2 middle = 0.5 * (pattern.uv[side] + pattern.uv[next_side(side)]);
      length += mesh.length(side);
      if (cuts[piece[side / 3]].nearest(middle).distance <= width + cut_stray) followed += mesh.length(side);
    }
    if (followed < least_followed * length) lost.push_back(loop[0]);
  }
  return lost;
}

}  // namespace seamline
