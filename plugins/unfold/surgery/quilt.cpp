#include "unfold/surgery/quilt.h"

namespace seamline {
namespace {

/// The fans at a flat vertex exceed a turn by rounding. Within this slack the test for overlap decides.
constexpr double widest_fan = 2 * pi + 1e-6;

/// Testing two faces for overlap takes about as long as visiting this many boxes.
constexpr std::uint64_t steps_per_pair = 2;

/// A node is rotated when one child has this many times the faces of the other, which keeps the tree shallow.
constexpr Index most_imbalance = 4;

double girth(const Box<2>& box) { return box.size()[0] + box.size()[1]; }

double growth(const Box<2>& box, Box<2> added) {
  added.add(box);
  return girth(added) - girth(box);
}

}  // namespace

struct Quilt::Motion {
  Vec2 axis;  ///< Where the x axis goes.
  Vec2 shift;

  Vec2 operator()(const Vec2& p) const { return p[0] * axis + p[1] * quarter_turn(axis) + shift; }
  FlatTriangle operator()(const FlatTriangle& t) const {
    return {(*this)(t[0]), (*this)(t[1]), (*this)(t[2])};
  }
  Box<2> operator()(const Box<2>& box) const {
    const Vec2 centre = (*this)(0.5 * (box.low + box.high));
    const Vec2 half = 0.5 * box.size();
    const Vec2 lean{std::abs(axis[0]), std::abs(axis[1])};
    const Vec2 reach{dot(lean, half), lean[1] * half[0] + lean[0] * half[1]};
    return {centre - reach, centre + reach};
  }
};

Quilt::Quilt(const Hinges& hinges, Poll poll)
    : hinges_(&hinges),
      poll_(std::move(poll)),
      joined_(hinges.joint.size()),
      nodes_(2 * hinges.face_count()) {
  for (const Vec2& apex : hinges.apex) angle_.push_back(std::atan2(apex[1], apex[0]));
  for (Index face = 0; face < hinges.face_count(); ++face) {
    corners_.push_back(hinges.lay_alone(face));
    refit_leaf(face);
    patch_.push_back(face);
    unused_nodes_.push_back(hinges.face_count() + face);
  }
  root_ = patch_;
}

bool Quilt::is_stitchable(Index side) const {
  if (!parts_patches(side)) return false;
  const Index other = hinges_->mesh.twin[side];
  return fans_angle(side) <= widest_fan && fans_angle(other) <= widest_fan;
}

bool Quilt::stitch(Index side) {
  spend(1);
  if (!is_stitchable(side)) return false;
  side = from_smaller(side);
  const Index other = hinges_->mesh.twin[side];
  const Index moved = root_[patch_[side / 3]];
  const Index patch = patch_[other / 3];
  const Motion motion = motion_across(side);
  const auto stop = [](Index, Index) { return true; };
  if (any_overlap(moved, motion(nodes_[moved].box), root_[patch], motion, stop)) return false;
  unused_patches_.push_back(patch_[side / 3]);
  move(moved, motion, patch);
  root_[patch] = insert(root_[patch], moved);
  joined_[side] = joined_[other] = 1;
  return true;
}

void Quilt::cut(Index side) {
  joined_[side] = joined_[hinges_->mesh.twin[side]] = 0;
  const Index old_patch = patch_[side / 3];
  const Index new_patch = unused_patches_.back();
  unused_patches_.pop_back();
  Box<2> box;
  for (const Index face : smaller_patch(side)) {
    patch_[face] = new_patch;
    box.add(nodes_[face].box);
  }
  std::tie(root_[new_patch], root_[old_patch]) = split(root_[old_patch], new_patch, box);
}

std::array<std::vector<Index>, 2> Quilt::clashes(Index side, std::size_t most) {
  const Index from = from_smaller(side);
  const Index moved = root_[patch_[from / 3]];
  const Motion motion = motion_across(from);
  std::array<std::vector<Index>, 2> faces;
  const auto collect = [&](Index a, Index b) {
    faces[0].push_back(a);
    faces[1].push_back(b);
    return faces[0].size() > most;
  };
  const Index fixed = root_[patch_[hinges_->mesh.twin[from] / 3]];
  if (any_overlap(moved, motion(nodes_[moved].box), fixed, motion, collect)) return {};
  if (from != side) std::swap(faces[0], faces[1]);
  return faces;
}

// Both patches are walked in turn, so the larger costs no more than the smaller.
std::vector<Index> Quilt::smaller_patch(Index side) {
  const auto twin = hinges_->mesh.twin;
  std::array<std::vector<Index>, 2> walks{{{side}, {twin[side]}}};  // The side by which each face is reached.
  for (std::size_t i = 0;; ++i) {
    for (std::vector<Index>& walk : walks) {
      ++steps_;
      if (i == walk.size()) return std::move(walk);
      for (const Index exit : {next_side(walk[i]), previous_side(walk[i])}) {
        if (joined_[exit] != 0) walk.push_back(twin[exit]);
      }
      walk[i] /= 3;
    }
  }
}

Index Quilt::from_smaller(Index side) const {
  const Index other = hinges_->mesh.twin[side];
  return patch_size(side / 3) <= patch_size(other / 3) ? side : other;
}

/// Takes `side` to its twin.
Quilt::Motion Quilt::motion_across(Index side) const {
  const Index other = hinges_->mesh.twin[side];
  const Vec2 axis =
      in_frame(corner(other) - corner(next_side(other)), corner(next_side(side)) - corner(side));
  Motion motion{(1 / norm(axis)) * axis, {}};
  motion.shift = corner(next_side(other)) - motion(corner(side));
  return motion;
}

/// The angle of the two fans that meet at the tail of a side which is cut.
double Quilt::fans_angle(Index side) const {
  const auto twin = hinges_->mesh.twin;
  Index left = side;
  Index right = next_side(twin[side]);
  double sum = angle_[left] + angle_[right];
  while (joined_[previous_side(left)] != 0) sum += angle_[left = twin[previous_side(left)]];
  while (joined_[right] != 0) sum += angle_[right = next_side(twin[right])];
  return sum;
}

/// Calls found(moved face, fixed face) for overlapping pairs until it returns true. `box` is that of `moved`
/// after the motion.
template <class Found>
bool Quilt::any_overlap(Index moved, const Box<2>& box, Index fixed, const Motion& motion,
                        const Found& found) {
  spend(1);
  const Node& a = nodes_[moved];
  const Node& b = nodes_[fixed];
  if (gap(box, b.box) >= 0) return false;
  if (b.faces > a.faces) {
    return any_overlap(moved, box, b.child[0], motion, found) ||
           any_overlap(moved, box, b.child[1], motion, found);
  }
  if (a.faces > 1) {
    return any_overlap(a.child[0], motion(nodes_[a.child[0]].box), fixed, motion, found) ||
           any_overlap(a.child[1], motion(nodes_[a.child[1]].box), fixed, motion, found);
  }
  steps_ += steps_per_pair;
  return overlap(motion(corners_[moved]), corners_[fixed], hinges_->tolerance) && found(moved, fixed);
}

void Quilt::move(Index node, const Motion& motion, Index patch) {
  if (nodes_[node].faces > 1) {
    for (const Index child : nodes_[node].child) move(child, motion, patch);
    return refit(node);
  }
  patch_[node] = patch;
  corners_[node] = motion(corners_[node]);
  refit_leaf(node);
}

/// Puts the tree `added` beside a node of about its size in the tree `node`. Returns the root.
Index Quilt::insert(Index node, Index added) {
  if (nodes_[node].faces <= 2 * nodes_[added].faces) return parent_of(node, added);
  auto& [near, far] = nodes_[node].child;
  if (growth(nodes_[far].box, nodes_[added].box) < growth(nodes_[near].box, nodes_[added].box))
    std::swap(near, far);
  near = insert(near, added);
  if (nodes_[near].faces > most_imbalance * nodes_[far].faces) {
    auto& below = nodes_[near].child;
    std::swap(far, below[nodes_[below[0]].faces > nodes_[below[1]].faces ? 0 : 1]);
    refit(near);
  }
  refit(node);
  return node;
}

/// Into a tree of the faces of `patch`, which lie in `box`, and one of the others. Either may be `none`.
std::pair<Index, Index> Quilt::split(Index node, Index patch, const Box<2>& box) {
  const Node& own = nodes_[node];
  if (own.faces == 1 && patch_[node] == patch) return {node, none};
  if (own.faces == 1 || gap(own.box, box) > 0) return {none, node};
  const auto a = split(own.child[0], patch, box);
  const auto b = split(own.child[1], patch, box);
  unused_nodes_.push_back(node);
  return {parent_of(a.first, b.first), parent_of(a.second, b.second)};
}

Index Quilt::parent_of(Index a, Index b) {
  if (a == none || b == none) return a == none ? b : a;
  const Index node = unused_nodes_.back();
  unused_nodes_.pop_back();
  nodes_[node].child = {a, b};
  refit(node);
  return node;
}

void Quilt::refit(Index node) {
  ++steps_;
  Node& own = nodes_[node];
  own.faces = nodes_[own.child[0]].faces + nodes_[own.child[1]].faces;
  own.box = nodes_[own.child[0]].box;
  own.box.add(nodes_[own.child[1]].box);
}

void Quilt::refit_leaf(Index face) {
  Box<2> box;
  for (const Vec2& corner : corners_[face]) box.add(corner);
  nodes_[face].box = box;
}

}  // namespace seamline
