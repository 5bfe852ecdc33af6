#include "cut/repair/self_overlap.h"

#include <seamline/geometry/mesh/box_tree.hpp>
#include <seamline/geometry/plane/flat_triangle.hpp>

namespace seamline {
namespace {

/// How deep faces may overlap, over their piece's diagonal. The measure `overlapping` always allows more.
constexpr double overlap_depth = 5e-7;

}  // namespace

std::vector<FacePair> find_overlaps(std::span<const Index> twin, std::span<const std::uint8_t> seam,
                                    std::span<const Vec2> uv) {
  const DisjointSets::Labels pieces = label_pieces(twin, seam);
  std::vector<bool> is_outer(pieces.of.size());
  for (Index side = 0; side < twin.size(); ++side) {
    if (twin[side] != none && seam[side] == 0) continue;
    is_outer[side / 3] = true;
    for (Index out = next_side(side);; out = next_side(twin[out])) {
      is_outer[out / 3] = true;
      if (twin[out] == none || seam[out] != 0) break;
    }
  }
  const auto flat = [&](Index f) { return FlatTriangle{uv[3 * f], uv[3 * f + 1], uv[3 * f + 2]}; };
  std::vector<std::vector<BoxTree<2>::Item>> outlines(pieces.count);
  std::vector<Box<2>> bounds(pieces.count);
  for (Index f = 0; f < pieces.of.size(); ++f) {
    if (flat_orientation(uv, f) <= 0 || !is_outer[f]) continue;
    Box<2> box;
    for (const Vec2& corner : flat(f)) box.add(corner);
    bounds[pieces.of[f]].add(box);
    outlines[pieces.of[f]].push_back({box, f});
  }
  std::vector<std::vector<FacePair>> found(pieces.count);
  parallel_for(pieces.count, [&](std::size_t p) {
    const double depth = overlap_depth * norm(bounds[p].size());
    const BoxTree<2> tree(outlines[p]);
    for (const auto& own : outlines[p]) {
      const auto reaches = [&](const Box<2>& b) {
        return b.low[0] < own.box.high[0] && own.box.low[0] < b.high[0] && b.low[1] < own.box.high[1] &&
               own.box.low[1] < b.high[1];
      };
      tree.any(reaches, [&](Index other) {
        if (other > own.id && overlap(flat(own.id), flat(other), depth)) found[p].push_back({own.id, other});
        return false;
      });
    }
  });
  std::vector<FacePair> pairs;
  for (const auto& some : found) pairs.insert(pairs.end(), some.begin(), some.end());
  return pairs;
}

}  // namespace seamline
