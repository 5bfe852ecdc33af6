#include "flatten/isometric/contacts.h"

#include <seamline/geometry/mesh/box_tree.hpp>
#include <seamline/geometry/mesh/overlap.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "flatten/isometric/alone.h"

namespace seamline::isometric {
namespace {

/// Share of the way along the outline: near neighbours must not repel each other.
constexpr double range_share = 0.25;
/// Beside a square of material whose side is the range.
constexpr double barrier_weight = 1;

/// Whether test(i, j) holds for two sides, i before j, whose boxes come within `margin`.
template <class Test>
bool any_near_pair(std::span<const Edge> sides, std::span<const Vec2> x, double margin, const Test& test) {
  std::vector<BoxTree<2>::Item> items(sides.size());
  for (Index i = 0; i < sides.size(); ++i) {
    items[i].id = i;
    for (const Index v : sides[i]) items[i].box.add(x[v]);
  }
  const BoxTree<2> tree(items);
  return std::ranges::any_of(items, [&](const BoxTree<2>::Item& item) {
    const auto is_near = [&](const Box<2>& box) {
      const Vec2 above = box.low - item.box.high;
      const Vec2 below = item.box.low - box.high;
      return std::max(std::max(above[0], above[1]), std::max(below[0], below[1])) <= margin;
    };
    return tree.any(is_near, [&](Index other) { return item.id < other && test(item.id, other); });
  });
}

/// For sides whose boxes meet. Those with a common end do not count.
bool meet(const Edge& a, const Edge& b, std::span<const Vec2> x) {
  return a[0] != b[1] && a[1] != b[0] && segments_meet(x[a[0]], x[a[1]], x[b[0]], x[b[1]]);
}

}  // namespace

bool overlaps_itself(const Chart& chart, const Mesh& mesh, std::span<const Vec2> x) {
  std::vector<Edge> sides;
  int outlines = 0;
  for (const Loop& loop : chart.loops) {
    if (loop.size() < 3) continue;
    double twice_area = 0;
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Edge& side = sides.emplace_back(Edge{loop.vertices[i], loop.vertices[(i + 1) % loop.size()]});
      twice_area += orient(x[loop.vertices[0]], x[side[0]], x[side[1]]);
    }
    outlines += twice_area > 0 ? 1 : 0;
  }
  if (outlines == 1 &&
      !any_near_pair(sides, x, 0, [&](Index i, Index j) { return meet(sides[i], sides[j], x); }))
    return false;

  // The two sides of a slit may touch.
  const Alone piece(chart, mesh, x);
  return !find_faults(piece.mesh(), piece.uv(), {}).overlapping.empty();
}

Contacts::Contacts(const Chart& chart, const Membrane& membrane, Index first, double reach) : reach_(reach) {
  for (const Loop& loop : chart.loops) {
    std::vector<Index> kept = loop.sides;
    std::erase_if(kept, [&](Index side) { return membrane.is_point(side); });
    if (kept.size() < 3) continue;  // A slit of one edge cannot open.
    const auto corner = [&](Index c) { return first + tail(chart.triangles, c); };
    double along = 0;
    for (std::size_t i = 0; i < kept.size(); ++i) {
      const Index side = kept[i];
      sides_.push_back({{corner(side), corner(kept[(i + 1) % kept.size()])},
                        corner(previous_side(side)),
                        static_cast<Index>(loop_lengths_.size()),
                        along,
                        membrane.length(side)});
      along += membrane.length(side);
    }
    loop_lengths_.push_back(along);
    mean_length_ += along;
  }
  mean_length_ /= static_cast<double>(sides_.size());
}

double Contacts::range(const Side& own, const Side& other) const {
  const Index vertex = own.ends[0];
  if (vertex == other.ends[0] || vertex == other.ends[1] || vertex == other.apex) return 0;
  if (own.loop != other.loop) return reach_ * range_share * mean_length_;
  const double around = loop_lengths_[own.loop];
  const double ahead = other.start - own.start + (other.start < own.start ? around : 0);
  return reach_ * std::min(mean_length_, range_share * std::min(ahead, around - ahead - other.length));
}

bool Contacts::add_links(std::span<const Vec2> x, std::vector<Link>& links) const {
  const auto repel = [&](const Side& own, const Side& other) {
    const double widest = range(own, other);
    const auto [from, to] = other.ends;
    const Vec2 side = x[to] - x[from];
    const double share = std::clamp(dot(x[own.ends[0]] - x[from], side) / dot(side, side), 0.0, 1.0);
    const Vec2 offset = x[own.ends[0]] - x[from] - share * side;
    const double gap = norm(offset);
    if (gap >= widest) return;
    const Vec2 away = (1 / gap) * offset;
    const double weight = barrier_weight * widest * widest / reach_;
    const double ratio = widest / gap;  // The barrier is (ratio - 1)^2.
    links.push_back({{own.ends[0], from, to, to},
                     {away, (share - 1) * away, -share * away},
                     weight * (ratio - 1) * (ratio - 1),
                     -2 * weight * (ratio - 1) * ratio / gap,
                     weight * (6 * ratio - 4) * ratio / (gap * gap)});
  };
  std::vector<Edge> ends;
  for (const Side& side : sides_) ends.push_back(side.ends);
  return !any_near_pair(ends, x, reach_ * mean_length_, [&](Index i, Index j) {
    if (meet(ends[i], ends[j], x)) return true;
    repel(sides_[i], sides_[j]);
    repel(sides_[j], sides_[i]);
    return false;
  });
}

}  // namespace seamline::isometric
