// A net as a tree of hinges per piece, and the one move that changes it: a branch comes off, and is hinged
// elsewhere or becomes a piece. Each piece has a plane of its own.
#pragma once

#include <seamline/geometry/base/random.hpp>
#include "common/grid.h"
#include "unfold/net/hinges.h"

namespace seamline {

class Forest {
 public:
  /// `joined` marks both sides of each hinge, and has no cycle.
  Forest(const Hinges& hinges, std::vector<std::uint8_t> joined);

  const Hinges& hinges() const { return *hinges_; }
  const std::vector<std::uint8_t>& joined() const { return joined_; }
  const FlatTriangle& at(Index face) const { return at_[face]; }
  Index twin(Index side) const { return hinges_->mesh.twin[side]; }
  Index piece(Index face) const { return piece_[face]; }
  Index size(Index piece) const { return size_[piece]; }
  Index piece_count() const { return hinges_->face_count() - static_cast<Index>(spare_pieces_.size()); }
  /// The side by which a face hangs on its parent, or `none` for a root.
  Index hinge(Index face) const { return up_[face]; }
  Index parent(Index face) const { return up_[face] == none ? none : twin(up_[face]) / 3; }
  /// Grows about as the time spent does, and is the same on every run.
  std::uint64_t work() const { return work_ + grid_.effort(); }
  void add_work(std::uint64_t more) { work_ += more; }

  /// The face that is `steps` nearer to the root, or further on if its hinge is of a kind beyond `loosest`.
  Index climb(Index face, unsigned steps, Joint loosest);
  /// By up to `longest` steps, with the same chance for 1 to 10 as for 10 to 100.
  Index climb(Index face, Random& random, double longest, Joint loosest) {
    return climb(face, static_cast<unsigned>(std::pow(longest + 1, random.share())) - 1, loosest);
  }
  /// The end of a random walk over the mesh.
  Index stroll(Index face, unsigned steps, Random& random) const;
  /// Makes a face the root of its piece.
  void root_at(Index face);

  // ---- The move

  /// Takes `top` and all that hangs on it as the branch. False if those are more than `most` faces.
  bool gather(Index top, double most);
  /// The same, but takes the other side of the hinge if that is the smaller.
  bool gather_smaller(Index top, double most);
  /// Its first face is the top.
  const std::vector<Index>& branch() const { return branch_; }
  bool in_branch(Index face) const { return gathered_[face] == gathering_; }
  /// The branch's sides that could be hinged to a face outside, apart from its present hinge.
  const std::vector<Index>& rim() const { return rim_; }
  /// A side of the rim that is none of the `drawn` before it.
  Index draw_from_rim(std::size_t drawn, Random& random) {
    std::swap(rim_[drawn], rim_[drawn + random.below(rim_.size() - drawn)]);
    return rim_[drawn];
  }
  /// Afterwards there is no branch.
  void release() { ++gathering_; }

  /// Lays the branch out as if hinged at a side of its rim, nearest faces first, while goes_on(face).
  template <class GoesOn>
  bool try_hinge(Index side, const GoesOn& goes_on) {
    return try_from(side, hinges_->lay_beyond(twin(side), at_[twin(side) / 3]), goes_on);
  }
  /// Where the last try has put a face.
  const FlatTriangle& tried(Index face) const { return tried_[face]; }
  /// Whether test(other) holds for a face of `piece`, outside the branch, whose box meets that of `corners`.
  template <class Test>
  bool any_near(Index piece, const FlatTriangle& corners, const Test& test) {
    return grid_.any(piece, box_of(corners), [&](Index other) { return !in_branch(other) && test(other); });
  }
  /// Whether a triangle overlaps a face of `piece`, in the branch or not.
  bool is_taken(Index piece, const FlatTriangle& corners) {
    return grid_.any(piece, box_of(corners),
                     [&](Index other) { return overlap(corners, at_[other], hinges_->tolerance); });
  }
  /// Whether a face, where the last try has put it, overlaps one of `piece`.
  bool collides(Index face, Index piece) {
    return any_near(piece, tried_[face],
                    [&](Index other) { return overlap(tried_[face], at_[other], hinges_->tolerance); });
  }

  /// Hinges the branch at a side of its rim.
  void attach(Index side);
  /// Makes the branch, which must have a hinge, a piece of its own. It keeps its coordinates.
  void detach();
  /// Takes back the last of those two.
  void undo();

  /// Whether the two sides of an edge are no further apart than `gap`: a hinge, or a slit without width.
  bool is_closed(Index side, double gap) const;
  /// The corners of all that hangs together with `face`, short of the branch.
  void add_corners(Index face, std::vector<Vec2>& corners);

 private:
  /// Afterwards walk_ has the side by which each face was reached.
  template <class GoesOn>
  bool try_from(Index side, const FlatTriangle& corners, const GoesOn& goes_on) {
    tried_[side / 3] = corners;
    walk_.assign(1, side);
    if (!goes_on(side / 3)) return false;
    for (std::size_t i = 0; i < walk_.size(); ++i) {
      const Index entry = walk_[i];
      for (const Index out : {next_side(entry), previous_side(entry)}) {
        if (joined_[out] == 0 || !in_branch(twin(out) / 3)) continue;
        work_ += laying_work;
        walk_.push_back(twin(out));
        tried_[twin(out) / 3] = hinges_->lay_beyond(out, tried_[entry / 3]);
        if (!goes_on(twin(out) / 3)) return false;
      }
    }
    return true;
  }

  struct Place {
    Index face, up, piece;
    FlatTriangle corners;
  };

  void set_joined(Index side, bool joined);
  void unhinge();
  void put(const Place& place);

  /// Against looking at one entry of the grid.
  static constexpr unsigned laying_work = 12;

  const Hinges* hinges_;
  std::vector<std::uint8_t> joined_;
  std::vector<Index> up_;
  std::vector<Index> piece_;
  std::vector<Index> size_;
  std::vector<Index> spare_pieces_;
  std::vector<FlatTriangle> at_;
  Grid grid_;

  std::vector<Index> branch_;
  std::vector<Index> rim_;
  std::vector<Index> walk_;
  std::vector<FlatTriangle> tried_;
  std::vector<Place> before_;
  Index attached_at_ = none;
  std::vector<std::uint64_t> gathered_;
  std::uint64_t gathering_ = 1;
  std::uint64_t work_ = 0;
};

}  // namespace seamline
