#include "unfold/surgery/subtrees.h"

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/mesh/box_tree.hpp>
#include <seamline/geometry/mesh/overlap.hpp>

namespace seamline {
namespace {

/// Keeps memory linear where a tree winds over itself many times. Stitching refuses any overlap that is
/// missed.
constexpr std::size_t most_overlaps_per_face = 32;

/// A tree of folds, with its faces numbered depth first: the subtree of i is the range from i to its `end`.
class FoldTree {
 public:
  struct Overlap {
    Index a, b;
    Index fork;  ///< Their nearest common ancestor.
  };

  FoldTree(const Hinges& hinges, std::span<const std::uint8_t> joined, Index root) : hinges_(hinges) {
    std::vector<Face> stack{{hinges.lay_alone(root)}};
    while (!stack.empty()) {
      const auto own = static_cast<Index>(faces_.size());
      const Face face = faces_.emplace_back(stack.back());
      stack.pop_back();
      faces_[own].end = own + 1;
      const Face& up = faces_[face.jump];
      const bool equal_jumps = face.depth - up.depth == up.depth - faces_[up.jump].depth;
      const Index first = own == 0 ? 3 * root : face.entry - face.entry % 3;
      for (Index side = first; side < first + 3; ++side) {
        if (joined[side] == 0 || side == face.entry) continue;
        stack.push_back({hinges.lay_beyond(side, face.corners), hinges.mesh.twin[side], own,
                         equal_jumps ? up.jump : own, face.depth + 1});
      }
    }
    for (Index i = faces_.size() - 1; i > 0; --i)
      faces_[faces_[i].parent].end = std::max(faces_[faces_[i].parent].end, faces_[i].end);
  }

  std::vector<Overlap> overlaps(const Poll& poll) const {
    std::vector<BoxTree<2>::Item> items;
    for (Index i = 0; i < faces_.size(); ++i) items.push_back({bounds_of(faces_[i].corners), i});
    const BoxTree<2> boxes(items);
    std::vector<Overlap> found;
    for (Index a = 0; a < faces_.size(); ++a) {
      if (a % 256 == 255) poll();
      const std::size_t most = found.size() + most_overlaps_per_face;
      boxes.any([&](const Box<2>& box) { return gap(box, items[a].box) < 0; },
                [&](Index b) {
                  if (a < b && overlap(faces_[a].corners, faces_[b].corners, hinges_.tolerance))
                    found.push_back({a, b, fork_of(a, b)});
                  return found.size() == most;
                });
    }
    return found;
  }

  /// Greedy set cover: bent folds, of which each path between overlapping faces has one.
  std::vector<Index> cover(std::vector<Overlap> overlaps, const Poll& poll) const {
    std::vector<Part> parts{{std::vector<Index>(faces_.size()), std::move(overlaps)}};
    std::iota(parts[0].faces.begin(), parts[0].faces.end(), 0);
    std::vector<int> paths(faces_.size());
    std::vector<Index> cuts;
    while (!parts.empty()) {
      const Part part = std::move(parts.back());
      parts.pop_back();
      const Index top = part.overlaps.empty() ? none : busiest_fold(part, paths);
      if (top == none) continue;
      poll();
      cuts.push_back(faces_[top].entry);
      parts.resize(parts.size() + 2);
      const auto half = [&](Index face) { return parts.end() - (is_below(face, top) ? 1 : 2); };
      for (const Index face : part.faces) half(face)->faces.push_back(face);
      for (const Overlap& pair : part.overlaps) {
        if (half(pair.a) == half(pair.b)) half(pair.a)->overlaps.push_back(pair);
      }
    }
    return cuts;
  }

 private:
  struct Face {
    FlatTriangle corners;
    Index entry = none;  ///< The side towards the parent.
    Index parent = 0;
    Index jump = 0;  ///< An ancestor, placed so that any other is a logarithmic number of hops away.
    Index depth = 0;
    Index end = 0;
  };

  /// Faces that still hang together, ascending.
  struct Part {
    std::vector<Index> faces;
    std::vector<Overlap> overlaps;
  };

  bool is_below(Index face, Index top) const { return top <= face && face < faces_[top].end; }

  Index fork_of(Index a, Index b) const {
    while (!is_below(b, a)) a = is_below(b, faces_[a].jump) ? faces_[a].parent : faces_[a].jump;
    return a;
  }

  /// The face below the bent fold that most paths cross, or `none`. Of equals, the shortest. `paths` is
  /// scratch.
  Index busiest_fold(const Part& part, std::vector<int>& paths) const {
    for (const Index face : part.faces) paths[face] = 0;
    for (const Overlap& pair : part.overlaps) {
      ++paths[pair.a];
      ++paths[pair.b];
      paths[pair.fork] -= 2;
    }
    Index best = none;
    std::pair<int, double> most{0, 0};
    for (std::size_t i = part.faces.size() - 1; i > 0; --i) {
      const Face& face = faces_[part.faces[i]];
      const std::pair own{paths[part.faces[i]], -hinges_.length[face.entry]};
      paths[face.parent] += own.first;
      if (own > most && hinges_.joint[face.entry] == Joint::bent) {
        most = own;
        best = part.faces[i];
      }
    }
    return best;
  }

  const Hinges& hinges_;
  std::vector<Face> faces_;
};

}  // namespace

std::vector<Index> edges_by_weight(const Hinges& hinges) {
  std::vector<std::tuple<Joint, double, Index>> keys;
  for (Index side = 0; side < hinges.joint.size(); ++side) {
    if (hinges.joint[side] != Joint::open && side < hinges.mesh.twin[side])
      keys.emplace_back(hinges.joint[side], hinges.length[side] * (1 + tie_break(side)), side);
  }
  std::sort(keys.rbegin(), keys.rend());
  std::vector<Index> edges;
  for (const auto& key : keys) edges.push_back(std::get<2>(key));
  return edges;
}

Subtrees spanning_subtrees(const Hinges& hinges, std::span<const Index> edges, double cut_share,
                           const Poll& poll) {
  const auto twin = hinges.mesh.twin;
  const auto kept = static_cast<std::size_t>(std::lround((1 - cut_share) * edges.size()));
  Subtrees result{Quilt(hinges, poll)};
  DisjointSets trees(hinges.face_count());
  std::vector<std::uint8_t> joined(twin.size());
  std::vector<Index> bent;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Index side = edges[i];
    // Flat regions are stitched at once, so a path between overlapping faces always has a bent fold.
    const bool is_bent = hinges.joint[side] == Joint::bent;
    if (!(is_bent ? i < kept : result.quilt.stitch(side)) || !trees.join(side / 3, twin[side] / 3)) continue;
    joined[side] = joined[twin[side]] = 1;
    if (is_bent) bent.push_back(side);
  }

  for (Index root = 0; root < hinges.face_count(); ++root) {
    if (trees.find(root) != root) continue;
    result.quilt.spend(100);  // About what a small tree costs.
    const FoldTree tree(hinges, joined, root);
    std::vector<FoldTree::Overlap> overlaps = tree.overlaps(poll);
    result.overlaps += overlaps.size();
    for (const Index side : tree.cover(std::move(overlaps), poll)) joined[side] = joined[twin[side]] = 0;
  }

  std::stable_partition(bent.begin(), bent.end(), [&](Index side) { return joined[side] != 0; });
  for (const Index side : bent) result.cuts += result.quilt.stitch(side) ? 0 : 1;
  return result;
}

}  // namespace seamline
