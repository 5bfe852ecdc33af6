#include "unfold/search/forest.h"

#include <utility>

namespace seamline {

Forest::Forest(const Hinges& hinges, std::vector<std::uint8_t> joined)
    : hinges_(&hinges),
      joined_(std::move(joined)),
      up_(hinges.face_count(), none),
      size_(up_.size()),
      at_(up_.size()),
      grid_(up_.size(), cell_for(hinges.length)),
      tried_(up_.size()),
      gathered_(up_.size()) {
  Unfolding first = lay_net(hinges, joined_);
  piece_ = std::move(first.piece);
  for (Index face = 0; face < at_.size(); ++face) {
    std::copy_n(&first.uv[3 * face], 3, at_[face].begin());
    grid_.add(face, piece_[face], box_of(at_[face]));
    if (size_[piece_[face]]++ > 0) continue;
    branch_.assign(1, face);
    for (std::size_t i = 0; i < branch_.size(); ++i) {
      for (Index side = 3 * branch_[i]; side < 3 * branch_[i] + 3; ++side) {
        if (joined_[side] == 0 || side == up_[side / 3]) continue;
        up_[twin(side) / 3] = twin(side);
        branch_.push_back(twin(side) / 3);
      }
    }
  }
  for (auto piece = static_cast<Index>(size_.size()); piece-- > 0 && size_[piece] == 0;)
    spare_pieces_.push_back(piece);
}

Index Forest::climb(Index face, unsigned steps, Joint loosest) {
  work_ += 4 * laying_work;
  for (; up_[face] != none && (steps > 0 || hinges_->joint[up_[face]] > loosest); ++work_) {
    face = parent(face);
    steps -= steps > 0 ? 1 : 0;
  }
  return face;
}

Index Forest::stroll(Index face, unsigned steps, Random& random) const {
  for (; steps > 0; --steps) {
    if (const Index other = twin(3 * face + random.below(3)); other != none) face = other / 3;
  }
  return face;
}

void Forest::root_at(Index face) {
  for (Index side = std::exchange(up_[face], none); side != none; ++work_)
    side = std::exchange(up_[twin(side) / 3], twin(side));
}

bool Forest::gather(Index top, double most) {
  gathered_[top] = ++gathering_;
  branch_.assign(1, top);
  rim_.clear();
  for (std::size_t i = 0; i < branch_.size(); ++i) {
    work_ += laying_work / 2;
    if (branch_.size() > most) return false;
    for (Index side = 3 * branch_[i]; side < 3 * branch_[i] + 3; ++side) {
      if (joined_[side] == 0) {
        if (hinges_->joint[side] != Joint::open) rim_.push_back(side);
      } else if (side != up_[side / 3]) {
        gathered_[twin(side) / 3] = gathering_;
        branch_.push_back(twin(side) / 3);
      }
    }
  }
  std::erase_if(rim_, [&](Index side) { return in_branch(twin(side) / 3); });
  return true;
}

bool Forest::gather_smaller(Index top, double most) {
  const double half = size_[piece_[top]] / 2.0;
  if (up_[top] == none || most < half) return gather(top, most);
  if (gather(top, half)) return true;
  const Index other = parent(top);
  root_at(top);
  return gather(other, most);
}

void Forest::set_joined(Index side, bool joined) {
  if (side != none) joined_[side] = joined_[twin(side)] = joined ? 1 : 0;
}

void Forest::unhinge() {
  before_.clear();
  for (const Index face : branch_) before_.push_back({face, up_[face], piece_[face], at_[face]});
  set_joined(up_[branch_[0]], false);
}

void Forest::put(const Place& place) {
  const Index face = place.face;
  work_ += 4 * laying_work;
  grid_.remove(face, piece_[face], box_of(at_[face]));
  if (size_[place.piece]++ == 0) spare_pieces_.pop_back();  // Only the last spare one is ever used.
  if (--size_[piece_[face]] == 0) spare_pieces_.push_back(piece_[face]);
  up_[face] = place.up;
  piece_[face] = place.piece;
  at_[face] = place.corners;
  grid_.add(face, place.piece, box_of(place.corners));
}

void Forest::attach(Index side) {
  unhinge();
  try_hinge(side, [](Index) { return true; });
  set_joined(attached_at_ = side, true);
  for (const Index entry : walk_) put({entry / 3, entry, piece_[twin(side) / 3], tried_[entry / 3]});
}

void Forest::detach() {
  const Index piece = spare_pieces_.back();
  unhinge();
  attached_at_ = none;
  for (const Index face : branch_) put({face, face == branch_[0] ? none : up_[face], piece, at_[face]});
}

void Forest::undo() {
  set_joined(attached_at_, false);
  set_joined(before_[0].up, true);
  for (const Place& place : before_) put(place);
}

bool Forest::is_closed(Index side, double gap) const {
  if (joined_[side] != 0) return true;
  const Index other = twin(side);
  if (other == none || piece_[other / 3] != piece_[side / 3]) return false;
  const auto same = [&](Index a, Index b) {
    const Vec2 offset = at_[a / 3][a % 3] - at_[b / 3][b % 3];
    return dot(offset, offset) <= gap * gap;
  };
  return same(side, next_side(other)) && same(next_side(side), other);
}

void Forest::add_corners(Index face, std::vector<Vec2>& corners) {
  corners.insert(corners.end(), at_[face].begin(), at_[face].end());
  walk_ = {3 * face, 3 * face + 1, 3 * face + 2};
  while (!walk_.empty()) {
    const Index out = walk_.back();
    walk_.pop_back();
    if (joined_[out] == 0 || in_branch(twin(out) / 3)) continue;
    const Index entry = twin(out);
    work_ += laying_work;
    corners.push_back(at_[entry / 3][(entry + 2) % 3]);
    walk_.push_back(next_side(entry));
    walk_.push_back(previous_side(entry));
  }
}

}  // namespace seamline
