#include "layout/pack/pack.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/plane/calipers.hpp>
#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

struct Placement {
  Vec2 axis{1, 0};  ///< The direction in the piece that becomes x.
  Box<2> box;       ///< After turning.
  Vec2 corner{};    ///< Where the box goes.
};

/// Rows, tallest boxes first. A box goes on top of the last one where the row has room for it.
Vec2 shelve(std::vector<Placement>& placements, std::span<const Index> order, double width, double gap) {
  Vec2 size{};
  double row_bottom = 0;
  Vec2 column{-gap, 0};  // Its left side, and the top of its last box.
  double column_right = -gap;
  for (const Index piece : order) {
    const Vec2 own = placements[piece].box.size();
    Vec2 corner{column[0], column[1] + gap};
    if (column[0] < 0 || corner[1] + own[1] > size[1] || corner[0] + own[0] > width) {
      corner = {column_right + gap, row_bottom};
      if (corner[0] > 0 && corner[0] + own[0] > width) {
        corner = {0, row_bottom = size[1] + gap};
        column_right = 0;
      }
    }
    placements[piece].corner = corner;
    column = {corner[0], corner[1] + own[1]};
    column_right = std::max(column_right, corner[0] + own[0]);
    size = {std::max(size[0], column_right), std::max(size[1], column[1])};
  }
  return size;
}

Vec2 arrange(std::vector<Placement>& placements, std::optional<double> given_gap) {
  double area = 0;
  double widest = 0;
  for (const Placement& p : placements) {
    area += p.box.size()[0] * p.box.size()[1];
    widest = std::max(widest, p.box.size()[0]);
  }
  // With very many pieces, the gaps must not outweigh them.
  const double usual_gap = std::sqrt(area) * std::min(0.02, 0.2 / std::sqrt(placements.size()));
  const double gap = given_gap.value_or(usual_gap);
  std::vector<Index> order(placements.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return placements[a].box.size()[1] > placements[b].box.size()[1];
  });

  double padded = 0;
  for (const Placement& p : placements) padded += (p.box.size()[0] + gap) * (p.box.size()[1] + gap);
  double best_width = widest;
  double least = infinity;
  for (int step = 0; step <= 24; ++step) {
    const double width = std::max(widest, std::sqrt(padded) * (0.8 + 0.05 * step));
    const Vec2 size = shelve(placements, order, width, gap);
    const double cost =
        size[0] * size[1] * std::pow(std::max(size[0] / size[1], size[1] / size[0]), 0.2);  // Rather square.
    if (cost < least) {
      least = cost;
      best_width = width;
    }
  }
  return shelve(placements, order, best_width, gap);
}

}  // namespace

Packing pack(const Mesh& mesh, const Pieces& pieces, const PackOptions& options) {
  const std::size_t count = 1 + *std::max_element(pieces.piece.begin(), pieces.piece.end());
  std::vector<Placement> placements(count);
  if (options.turn) {
    std::vector<std::vector<Vec2>> outlines(count);
    for (Index side = 0; side < pieces.uv.size(); ++side) {
      if (mesh.twin[side] == none || pieces.seam[side] != 0)
        outlines[pieces.piece[side / 3]].push_back(pieces.uv[side]);
    }
    parallel_for(count, [&](std::size_t p) {
      if (pieces.upright.empty() || pieces.upright[p] == 0)
        placements[p].axis = smallest_box_axis(convex_hull(std::move(outlines[p])));
    });
  }
  for (std::size_t corner = 0; corner < pieces.uv.size();
       ++corner) {  // All corners: a folded piece may bulge past its outline.
    Placement& p = placements[pieces.piece[corner / 3]];
    p.box.add(in_frame(pieces.uv[corner], p.axis));
  }
  Packing packing{std::vector<Vec2>(pieces.uv.size()), arrange(placements, options.gap)};
  parallel_each(packing.uv.size(), [&](std::size_t corner) {
    const Placement& p = placements[pieces.piece[corner / 3]];
    packing.uv[corner] = (in_frame(pieces.uv[corner], p.axis) - p.box.low) + p.corner;
  });
  return packing;
}

}  // namespace seamline
