#include "cut/darts/overlaps.h"

#include <seamline/geometry/base/ties.hpp>

namespace seamline {
namespace {

/// One more piece is as bad as a cut of this length, over the root of the area.
constexpr double piece_price = 0.3;
/// A piece with this share of the area is twice as bad as a large one, and a smaller one worse in proportion.
constexpr double small_piece = 0.01;

/// The faces of each piece, joined across the crossings. To cut one of its links is to cut the piece in two.
struct FaceTree {
  std::vector<Index> order;  ///< Parents come first.
  std::vector<Index> parent;
  std::vector<Index> link;  ///< The crossing to the parent.
  std::vector<Index> depth;

  explicit FaceTree(const CuttingPaths& paths)
      : parent(paths.twin().size() / 3, none), link(parent), depth(parent) {
    const auto twin = paths.twin();
    std::vector<bool> crossing(twin.size());
    for (const Index side : paths.crossings()) crossing[side] = crossing[twin[side]] = true;
    for (Index root = 0; root < parent.size(); ++root) {
      if (depth[root] != none) continue;
      depth[root] = 0;
      order.push_back(root);
      for (std::size_t i = order.size() - 1; i < order.size(); ++i) {
        for (Index side = 3 * order[i]; side < 3 * order[i] + 3; ++side) {
          const Index child = twin[side] / 3;
          if (!crossing[side] || depth[child] != none) continue;
          parent[child] = order[i];
          link[child] = std::min(side, twin[side]);
          depth[child] = depth[order[i]] + 1;
          order.push_back(child);
        }
      }
    }
  }

  Index common_ancestor(Index a, Index b) const {
    while (a != b) depth[a] > depth[b] ? a = parent[a] : b = parent[b];
    return a;
  }

  std::vector<Index> roots() const {
    std::vector<Index> root(order.size());
    for (const Index f : order) root[f] = parent[f] == none ? f : root[parent[f]];
    return root;
  }

  /// Of each face and all below it.
  std::vector<double> sums(std::vector<double> values) const {
    for (std::size_t i = order.size(); i-- > 0;) {
      if (parent[order[i]] != none) values[parent[order[i]]] += values[order[i]];
    }
    return values;
  }
};

}  // namespace

std::vector<Index> parting_cuts(const CuttingPaths& paths, std::span<const FacePair> pairs) {
  FaceTree tree(paths);
  std::vector<double> areas;
  for (const Vec3& lengths : paths.surface().lengths) areas.push_back(triangle_area(lengths));
  const double area = std::accumulate(areas.begin(), areas.end(), 0.0);
  std::vector<std::array<Index, 3>> open;
  for (const auto& [a, b] : pairs) open.push_back({a, b, tree.common_ancestor(a, b)});

  // In each pass, each piece loses the link that parts most pairs for its price.
  std::vector<Index> cuts;
  while (true) {
    const std::vector<Index> root = tree.roots();
    std::erase_if(open, [&](const auto& pair) { return root[pair[0]] != root[pair[1]]; });
    if (open.empty()) return cuts;
    std::vector<double> parted(root.size());
    for (const auto& [a, b, ancestor] : open) {
      ++parted[a];
      ++parted[b];
      parted[ancestor] -= 2;
    }
    parted = tree.sums(std::move(parted));
    const std::vector<double> below = tree.sums(areas);
    std::vector<std::pair<double, Index>> best(root.size(), {-1, none});
    for (Index f = 0; f < root.size(); ++f) {
      if (parted[f] == 0) continue;
      const double smaller = std::max(std::min(below[f], below[root[f]] - below[f]) / area, tie * tie);
      const double price =
          paths.length_through(tree.link[f]) / std::sqrt(area) + piece_price * (1 + small_piece / smaller);
      best[root[f]] = std::max(best[root[f]], {parted[f] / price, f});
    }
    for (const auto& [worth, f] : best) {
      if (f == none) continue;
      cuts.push_back(tree.link[f]);
      tree.parent[f] = none;
    }
  }
}

}  // namespace seamline
