// Flat patches that can be stitched together and cut apart. No patch ever overlaps itself.
#pragma once

#include "unfold/net/hinges.h"

namespace seamline {

/// Is called many times a second, and may throw to end the work.
using Poll = std::function<void()>;

/// Along x or y, whichever is more. Negative if the boxes overlap.
inline double gap(const Box<2>& a, const Box<2>& b) {
  return std::max(std::max(a.low[0] - b.high[0], b.low[0] - a.high[0]),
                  std::max(a.low[1] - b.high[1], b.low[1] - a.high[1]));
}

/// The folds of a patch form a tree, and each patch lies in a plane of its own. An edge is named by either of
/// its sides.
class Quilt {
 public:
  /// Each face starts as a patch. `hinges` must outlive the quilt and its copies.
  Quilt(const Hinges& hinges, Poll poll);

  /// Sec. 5.1: the edge may be joined and lies between two patches, whose fans at each end have room in a
  /// turn.
  bool is_stitchable(Index side) const;
  /// Joins the patches at an edge, unless it is not stitchable or they would overlap.
  bool stitch(Index side);
  /// Splits a patch at one of its folds.
  void cut(Index side);
  /// The pairs of faces that would overlap if two patches were joined at an edge: first those in the patch of
  /// `side`, then their partners. Empty if there are more than `most`.
  std::array<std::vector<Index>, 2> clashes(Index side, std::size_t most);
  /// The faces of the smaller of the two patches at an edge that parts them.
  std::vector<Index> smaller_patch(Index side);

  const Hinges& hinges() const { return *hinges_; }
  const Poll& poll() const { return poll_; }
  std::span<const std::uint8_t> joined() const { return joined_; }  ///< Per side.
  Index patch_count() const { return root_.size() - unused_patches_.size(); }
  Index patch_of(Index face) const { return patch_[face]; }
  Index patch_size(Index face) const { return nodes_[root_[patch_[face]]].faces; }
  bool parts_patches(Index side) const {
    return hinges_->joint[side] != Joint::open && patch_[side / 3] != patch_[hinges_->mesh.twin[side] / 3];
  }
  const Vec2& corner(Index side) const { return corners_[side / 3][side % 3]; }

  /// The work done so far, in boxes visited. Searches are budgeted in these.
  std::uint64_t steps() const { return steps_; }
  void spend(std::uint64_t steps) {
    if ((steps_ += steps) < next_poll_) return;
    next_poll_ = steps_ + steps_between_polls;
    poll_();
  }

 private:
  static constexpr std::uint64_t steps_between_polls = 200'000;  ///< About 10 ms.

  /// Each patch has a tree of boxes. Node f is the leaf of face f.
  struct Node {
    Box<2> box;
    std::array<Index, 2> child{none, none};
    Index faces = 1;
  };
  struct Motion;

  Index from_smaller(Index side) const;
  Motion motion_across(Index side) const;
  double fans_angle(Index side) const;
  template <class Found>
  bool any_overlap(Index moved, const Box<2>& box, Index fixed, const Motion& motion, const Found& found);
  void move(Index node, const Motion& motion, Index patch);
  Index insert(Index node, Index added);
  std::pair<Index, Index> split(Index node, Index patch, const Box<2>& box);
  Index parent_of(Index a, Index b);
  void refit(Index node);
  void refit_leaf(Index face);

  const Hinges* hinges_;
  Poll poll_;
  std::vector<double> angle_;  ///< Per corner.
  std::vector<std::uint8_t> joined_;
  std::vector<FlatTriangle> corners_;
  std::vector<Index> patch_;  ///< Per face.
  std::vector<Index> root_;   ///< Per patch.
  std::vector<Node> nodes_;
  std::vector<Index> unused_nodes_;
  std::vector<Index> unused_patches_;
  std::uint64_t steps_ = 0;
  std::uint64_t next_poll_ = 0;
};

}  // namespace seamline
