#pragma once

#include <bit>
#include <vector>

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/vec.hpp>

namespace seamline {

/// Numbers finite points in the order in which they come, the very same point with the same number.
class PointSet {
 public:
  explicit PointSet(std::size_t expected = 0) : slots_(std::bit_ceil(2 * expected + 16), none) {
    points_.reserve(expected + 8);
  }

  Index add(const Vec3& point) {
    if (2 * points_.size() >= slots_.size()) grow();
    Index& slot = slot_of(point);
    if (slot == none) {
      slot = static_cast<Index>(points_.size());
      points_.push_back(point);
    }
    return slot;
  }

  const std::vector<Vec3>& points() const { return points_; }
  std::vector<Vec3> take() && { return std::move(points_); }

 private:
  Index& slot_of(const Vec3& point) {
    std::uint64_t hash = 0;
    for (const double x : point)
      hash = scrambled(hash + std::bit_cast<std::uint64_t>(x + 0.0));  // -0 becomes 0.
    while (true) {
      Index& slot = slots_[hash++ & (slots_.size() - 1)];
      if (slot == none || points_[slot] == point) return slot;
    }
  }

  void grow() {
    slots_.assign(2 * slots_.size(), none);
    for (Index i = 0; i < points_.size(); ++i) slot_of(points_[i]) = i;
  }

  std::vector<Index> slots_;
  std::vector<Vec3> points_;
};

}  // namespace seamline
