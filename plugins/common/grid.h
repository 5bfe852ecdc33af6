// Finds neighbours among boxes that keep moving.
#pragma once

#include <bit>
#include <vector>

#include <seamline/geometry/plane/flat_triangle.hpp>

namespace seamline {

inline Box<2> box_of(const FlatTriangle& t) {
  return {{std::min(std::min(t[0][0], t[1][0]), t[2][0]), std::min(std::min(t[0][1], t[1][1]), t[2][1])},
          {std::max(std::max(t[0][0], t[1][0]), t[2][0]), std::max(std::max(t[0][1], t[1][1]), t[2][1])}};
}

/// A hash grid over any number of endless planes. Not for several threads at once.
class Grid {
 public:
  /// For about this many items, which are numbered from 0.
  Grid(std::size_t items, double cell) : per_length_(1 / cell), buckets_(std::bit_ceil(2 * items + 64)) {}

  void add(Index item, Index plane, const Box<2>& box) {
    if (item >= seen_.size()) seen_.resize(item + 1);
    const Entry entry = entry_of(item, plane, box);
    any_bucket(entry, [&](std::vector<Entry>& bucket) {
      bucket.push_back(entry);
      return false;
    });
  }

  /// With the arguments that it was added with.
  void remove(Index item, Index plane, const Box<2>& box) {
    any_bucket(entry_of(item, plane, box), [&](std::vector<Entry>& bucket) {
      *std::find_if(bucket.begin(), bucket.end(), [&](const Entry& e) { return e.item == item; }) =
          bucket.back();
      bucket.pop_back();
      return false;
    });
  }

  /// Whether test(item) holds for one whose box meets `box`, or nearly does. Each is asked once.
  template <class Test>
  bool any(Index plane, const Box<2>& box, const Test& test) {
    const Entry own = entry_of(none, plane, box);
    ++query_;
    return any_bucket(own, [&](const std::vector<Entry>& bucket) {
      effort_ += 1 + bucket.size();
      for (const Entry& e : bucket) {
        const int apart = std::max(std::max(e.left - own.right, own.left - e.right),
                                   std::max(e.bottom - own.top, own.bottom - e.top));
        if (apart > 0 || e.plane != plane || seen_[e.item] == query_) continue;
        seen_[e.item] = query_;
        if (test(e.item)) return true;
      }
      return false;
    });
  }

  /// The cells and entries that any() has looked at: a measure of time that is the same on every run.
  std::uint64_t effort() const { return effort_; }

 private:
  /// Boxes are rounded to 2^-6 of a cell, and what lies beyond `horizon` of those steps is moved onto it.
  static constexpr int fine_bits = 6;
  static constexpr double horizon = 1 << 29;

  struct Entry {
    int left, bottom, right, top;
    Index item, plane;
  };

  Entry entry_of(Index item, Index plane, const Box<2>& box) const {
    const auto step = [&](double x) {
      return static_cast<int>(std::clamp(x * per_length_ * (1 << fine_bits) + horizon, 0.0, 2 * horizon));
    };
    return {step(box.low[0]), step(box.low[1]), step(box.high[0]), step(box.high[1]), item, plane};
  }

  template <class Test>
  bool any_bucket(const Entry& entry, const Test& test) {
    for (int y = entry.bottom >> fine_bits; y <= entry.top >> fine_bits; ++y) {
      const std::uint64_t row =
          (static_cast<Index>(y) + 7919 * std::uint64_t{entry.plane}) * 0x9E3779B97F4A7C15 >> 36;
      for (int x = entry.left >> fine_bits; x <= entry.right >> fine_bits; ++x) {
        if (test(buckets_[(row + x) & (buckets_.size() - 1)])) return true;
      }
    }
    return false;
  }

  double per_length_;
  std::vector<std::vector<Entry>> buckets_;
  std::vector<std::uint64_t> seen_;
  std::uint64_t query_ = 0;
  std::uint64_t effort_ = 0;
};

/// A cell that suits triangles with these sides: about their mean, unless a few are far longer.
template <class Lengths>
double cell_for(const Lengths& lengths) {
  double sum = 0;
  double squares = 0;
  for (const double length : lengths) {
    sum += length;
    squares += length * length;
  }
  const auto count = static_cast<double>(lengths.size());
  return std::max(1.5 * sum / count, 0.5 * std::sqrt(squares / count));
}

}  // namespace seamline
