// Drops outlines one by one into a strip, each as low as it can go, in rows that may be coarse.
#pragma once

#include <seamline/geometry/base/random.hpp>
#include "layout/nest/outline.h"

namespace seamline {

struct Filling {
  double width = 1;  ///< Each outline fits it in one of its directions.
  double ceiling = infinity;
  double lean = 0.1;         ///< The floor's slope, up to the right. Above 0.
  Random* random = nullptr;  ///< If set, it upsets the order a little, and turns the first outline.
  double turned_share = 0;   ///< With `random`: the share of the other outlines that it turns too.
  /// Once it has taken so many steps, the rest go to the next free place instead of the lowest.
  std::size_t thorough_steps = 0;
  std::function<void()> poll = [] {};
};

class Strip {
 public:
  /// The outlines are simplified within `tolerance`, and stay that much further apart.
  Strip(std::span<const Outline> outlines, double gap, double tolerance, double row_height);

  double gap() const { return gap_; }

  /// Empty if an outline finds no place under the ceiling. Adds its work to `steps`.
  std::vector<NestPlacement> fill(const Filling& filling, std::size_t& steps) const;

 private:
  struct Spot {
    const Pose* pose = nullptr;
    double x = 0;
    int row = 0;
  };

  std::vector<Index> order_for(const Filling& filling) const;
  int last_row(const Pose& pose, const Filling& filling, int top) const;
  Spot lowest_spot(const Space& space, std::span<const Pose> poses, const Filling& filling, int top,
                   std::size_t& steps) const;
  Spot next_spot(const Space& space, const Pose& pose, const Spot& after, const Filling& filling, int top,
                 std::size_t& steps) const;

  double gap_;
  double row_height_;
  int tallest_ = 0;                       ///< In rows.
  std::vector<std::vector<Pose>> poses_;  ///< Per outline, the flattest first. Runs include half the gap.
  std::vector<double> bulks_;             ///< Per outline: what decides the order.
};

}  // namespace seamline
