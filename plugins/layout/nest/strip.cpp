#include "layout/nest/strip.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

/// Outlines that go to the next free place start again from the floor so often, to fill what was passed.
constexpr std::size_t sweeps = 32;
constexpr std::size_t outlines_per_poll = 64;
/// What it costs to make a row, or to take a run out of it, in steps.
constexpr std::size_t steps_to_take = 6;

}  // namespace

Strip::Strip(std::span<const Outline> outlines, double gap, double tolerance, double row_height)
    : gap_(gap), row_height_(row_height), poses_(outlines.size()), bulks_(outlines.size()) {
  parallel_for(outlines.size(), [&](std::size_t i) {
    const Loops loops = simplified(outlines[i].loops, tolerance);
    for (const Vec2& axis : outlines[i].axes) {
      const Box<2> box = box_along(outlines[i].hull, axis);
      Pose pose{{0, axis, Vec2{gap / 2, gap / 2} - box.low}, box.size()};
      const Rows rows{row_height, static_cast<int>((pose.size[1] + gap) / row_height) + 1};
      pose.runs = in_testing_order(cover(placed(loops, pose.placement), gap / 2 + tolerance, rows));
      for (Run& run : pose.runs)
        run = {run.row, std::max(run.low, 0.0), std::min(run.high, pose.size[0] + gap)};
      pose.centre = centre_of(pose.runs, row_height);
      poses_[i].push_back(std::move(pose));
    }
    std::stable_sort(poses_[i].begin(), poses_[i].end(),
                     [](const Pose& a, const Pose& b) { return a.size[1] < b.size[1]; });
    // A long or hollow outline is as hard to place as a larger one.
    const Vec2 size = poses_[i][0].size;
    bulks_[i] = outlines[i].area + signed_area(outlines[i].hull) + dot(size, size) / 4;
  });
  for (const std::vector<Pose>& poses : poses_)
    tallest_ = std::max(tallest_, static_cast<int>((poses.back().size[1] + gap) / row_height) + 1);
}

std::vector<Index> Strip::order_for(const Filling& filling) const {
  std::vector<std::pair<double, Index>> ranked;
  for (Index i = 0; i < bulks_.size(); ++i)
    ranked.emplace_back(-bulks_[i] * (filling.random != nullptr ? 1 + filling.random->share() : 1), i);
  std::sort(ranked.begin(), ranked.end());
  std::vector<Index> order;
  for (const auto& entry : ranked) order.push_back(entry.second);
  return order;
}

/// Below 0 if the pose does not fit at all. All is free from the row `top` up.
int Strip::last_row(const Pose& pose, const Filling& filling, int top) const {
  if (pose.size[0] > filling.width || pose.size[1] > filling.ceiling) return -1;
  return static_cast<int>(std::min<double>(top, (filling.ceiling - pose.size[1]) / row_height_));
}

Strip::Spot Strip::lowest_spot(const Space& space, std::span<const Pose> poses, const Filling& filling,
                               int top, std::size_t& steps) const {
  Spot best;
  double lowest = infinity;
  for (const Pose& pose : poses) {
    for (int row = 0, last = last_row(pose, filling, top); row <= last; ++row) {
      const double at_left = pose.centre[1] + row * row_height_ + filling.lean * pose.centre[0];
      if (at_left >= lowest) break;
      const double most = std::min(filling.width - pose.size[0], (lowest - at_left) / filling.lean);
      if (const std::optional<double> x = space.leftmost(pose.runs, row, most, steps)) {
        best = {&pose, *x, row};
        lowest = at_left + filling.lean * *x;
      }
    }
  }
  return best;
}

Strip::Spot Strip::next_spot(const Space& space, const Pose& pose, const Spot& after, const Filling& filling,
                             int top, std::size_t& steps) const {
  const double most = filling.width - pose.size[0];
  for (int row = after.row, last = last_row(pose, filling, top); row <= last; ++row) {
    const double least = row == after.row ? after.x : 0;
    if (least > most) continue;
    if (const std::optional<double> x = space.leftmost(pose.runs, row, most, steps, least))
      return {&pose, *x, row};
  }
  return {};
}

std::vector<NestPlacement> Strip::fill(const Filling& filling, std::size_t& steps) const {
  std::vector<Index> order = order_for(filling);
  std::vector<NestPlacement> placements(order.size());
  // Wider than any run reaches, so that rounding turns away no outline that just fits.
  Space space(filling.width + gap_ + row_height_, 0);
  const std::size_t thorough_until = steps + filling.thorough_steps;
  steps += steps_to_take * tallest_;
  bool thorough = true;
  int top = 0;
  Spot last;
  for (std::size_t done = 0; done < order.size(); ++done) {
    if (done % outlines_per_poll == 0) filling.poll();
    if (thorough && steps > thorough_until) {
      thorough = false;
      std::stable_sort(order.begin() + done, order.end(),
                       [&](Index a, Index b) { return poses_[a][0].size[1] > poses_[b][0].size[1]; });
      last = {};
    }
    if (done % (1 + order.size() / sweeps) == 0) last = {};
    space.grow(top + tallest_);
    const std::span<const Pose> poses = poses_[order[done]];
    Spot spot;
    if (filling.random != nullptr && (done == 0 || (thorough && filling.turned_share > 0 &&
                                                    filling.random->share() < filling.turned_share)))
      spot = lowest_spot(space, poses.subspan(filling.random->below(poses.size()), 1), filling, top, steps);
    if (!thorough) spot = next_spot(space, poses[0], last, filling, top, steps);
    if (spot.pose == nullptr) spot = lowest_spot(space, poses, filling, top, steps);
    if (spot.pose == nullptr) return {};
    for (const Run& run : spot.pose->runs) {
      space.take({run.row + spot.row, run.low + spot.x, run.high + spot.x});
      top = std::max(top, run.row + spot.row + 1);
    }
    steps += steps_to_take * spot.pose->runs.size();
    placements[order[done]] = spot.pose->placement;
    placements[order[done]].shift += {spot.x, spot.row * row_height_};
    last = spot;
  }
  return placements;
}

}  // namespace seamline
