#pragma once

#include <vector>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/vec.hpp>

namespace seamline {

/// A bounding-volume hierarchy, split at medians, so it does not mind items of very different sizes.
template <std::size_t N>
class BoxTree {
 public:
  struct Item {
    Box<N> box;
    Index id;
  };

  explicit BoxTree(std::vector<Item> items) : items_(std::move(items)) {
    std::size_t leaves = 1;
    while (leaves * leaf_size < items_.size()) leaves *= 2;
    boxes_.resize(2 * leaves);
    build(1, 0, items_.size());
  }

  /// Whether test(id) holds for an item whose box, and each box around it, passes reaches(box).
  template <class Reaches, class Test>
  bool any(const Reaches& reaches, const Test& test) const {
    return any_below(1, 0, items_.size(), reaches, test);
  }

  /// The least squared_distance(id) from `point` to an item, or `best` if that is less.
  template <class Distance>
  double nearest(const Vec<N>& point, const Distance& squared_distance, double best = infinity) const {
    nearest_below(1, 0, items_.size(), point, squared_distance, best);
    return best;
  }

 private:
  static constexpr std::size_t leaf_size = 8;

  // Node k has the children 2k and 2k + 1, each with half of its items.
  bool is_leaf(std::size_t node) const { return 2 * node >= boxes_.size(); }

  void build(std::size_t node, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) boxes_[node].add(items_[i].box);
    if (is_leaf(node)) return;
    const Vec<N> size = boxes_[node].size();
    const auto axis = std::max_element(size.begin(), size.end()) - size.begin();
    const std::size_t middle = (begin + end) / 2;
    std::nth_element(items_.data() + begin, items_.data() + middle, items_.data() + end,
                     [&](const Item& a, const Item& b) {
                       return a.box.low[axis] + a.box.high[axis] < b.box.low[axis] + b.box.high[axis];
                     });
    const auto left = [&] { build(2 * node, begin, middle); };
    const auto right = [&] { build(2 * node + 1, middle, end); };
    if (end - begin > block_size) return parallel_invoke(left, right);
    left();
    right();
  }

  template <class Reaches, class Test>
  bool any_below(std::size_t node, std::size_t begin, std::size_t end, const Reaches& reaches,
                 const Test& test) const {
    if (!reaches(boxes_[node])) return false;
    if (is_leaf(node)) {
      return std::any_of(items_.data() + begin, items_.data() + end,
                         [&](const Item& item) { return reaches(item.box) && test(item.id); });
    }
    const std::size_t middle = (begin + end) / 2;
    return any_below(2 * node, begin, middle, reaches, test) ||
           any_below(2 * node + 1, middle, end, reaches, test);
  }

  static double squared_gap(const Box<N>& box, const Vec<N>& point) {
    Vec<N> gap;
    for (std::size_t i = 0; i < N; ++i)
      gap[i] = std::max({box.low[i] - point[i], point[i] - box.high[i], 0.0});
    return dot(gap, gap);
  }

  template <class Distance>
  void nearest_below(std::size_t node, std::size_t begin, std::size_t end, const Vec<N>& point,
                     const Distance& distance, double& best) const {
    if (squared_gap(boxes_[node], point) >= best) return;
    if (is_leaf(node)) {
      for (std::size_t i = begin; i < end; ++i) {
        if (squared_gap(items_[i].box, point) < best) best = std::min(best, distance(items_[i].id));
      }
      return;
    }
    const std::array<std::size_t, 3> ends{begin, (begin + end) / 2, end};
    const std::size_t nearer =
        squared_gap(boxes_[2 * node + 1], point) < squared_gap(boxes_[2 * node], point) ? 1 : 0;
    for (const std::size_t half : {nearer, 1 - nearer})
      nearest_below(2 * node + half, ends[half], ends[half + 1], point, distance, best);
  }

  std::vector<Item> items_;
  std::vector<Box<N>> boxes_;
};

}  // namespace seamline
