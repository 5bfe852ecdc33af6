// Bottom-left placement among the maximal free rectangles, as in Jukka Jylanki, "A Thousand Ways to Pack the
// Bin" (2010), in a few orders and directions.
#include "layout/nest/boxes.h"

#include <numeric>

#include "common/exact_fit.h"
#include "layout/nest/outline.h"

namespace seamline {
namespace {

/// Among more shapes, one exact fit hardly counts, and the search takes long.
constexpr std::size_t most_boxes = 1000;

/// The largest rectangles that are still free of a sheet.
class FreeBoxes {
 public:
  explicit FreeBoxes(const Vec2& room) : free_{{{0, 0}, room}} {}

  /// The lowest place for a box, and then the leftmost.
  std::optional<Box<2>> find(const Vec2& size) const {
    std::optional<Box<2>> best;
    for (const Box<2>& box : free_) {
      const Box<2> place{box.low, box.low + size};
      if (holds(box, place) &&
          (!best || std::pair(box.low[1], box.low[0]) < std::pair(best->low[1], best->low[0])))
        best = place;
    }
    return best;
  }

  void take(const Box<2>& place) {
    std::vector<Box<2>> rests;
    std::erase_if(free_, [&](const Box<2>& box) {
      for (const int k : {0, 1}) {
        if (place.low[k] >= box.high[k] || place.high[k] <= box.low[k]) return false;
      }
      for (const int k : {0, 1}) {
        if (box.low[k] < place.low[k]) rests.emplace_back(box).high[k] = place.low[k];
        if (place.high[k] < box.high[k]) rests.emplace_back(box).low[k] = place.high[k];
      }
      return true;
    });
    std::ranges::stable_sort(rests, std::greater(),
                             [](const Box<2>& box) { return box.size()[0] + box.size()[1]; });
    for (const Box<2>& rest : rests) {
      if (std::ranges::none_of(free_, [&](const Box<2>& box) { return holds(box, rest); }))
        free_.push_back(rest);
    }
  }

 private:
  static bool holds(const Box<2>& outer, const Box<2>& inner) {
    return outer.low[0] <= inner.low[0] && outer.low[1] <= inner.low[1] && inner.high[0] <= outer.high[0] &&
           inner.high[1] <= outer.high[1];
  }

  std::vector<Box<2>> free_;
};

/// A shape's poses, the lying one first. Their sizes include the gap.
std::vector<Pose> box_poses(const NestShape& shape, const NestOptions& options) {
  const std::vector<Vec2> hull = hull_of(shape);
  const Turns turns = shape.upright ? Turns::never : options.turns;
  std::vector<Vec2> axes{turns == Turns::any ? smallest_box_axis(hull) : Vec2{1, 0}};
  if (turns == Turns::any || turns == Turns::quarter) axes.push_back(quarter_turn(axes[0]));
  std::vector<Pose> poses;
  for (const Vec2& axis : axes) {
    const Box<2> box = box_along(hull, axis);
    poses.push_back({{0, axis, -1.0 * box.low}, box.size() + Vec2{options.gap, options.gap}});
  }
  if (poses.back().size[1] < poses[0].size[1]) std::swap(poses[0], poses[1]);
  return poses;
}

struct BoxPacking {
  std::vector<NestPlacement> placements;
  std::pair<std::size_t, double> cost{none, 0};  ///< The sheets, and the highest point on any.
};

/// With `standing`, a box takes that pose wherever a sheet has room for it, and else the lying one.
BoxPacking packed(std::span<const std::vector<Pose>> poses, std::span<const Index> order, bool standing,
                  const Vec2& room, std::size_t most_sheets) {
  BoxPacking packing{std::vector<NestPlacement>(poses.size()), {0, 0}};
  std::vector<FreeBoxes> sheets;
  const auto place = [&](Index shape, Index sheet) {
    const std::vector<Pose>& own = poses[shape];
    for (std::size_t i = 0; i < own.size(); ++i) {
      const Pose& pose = own[standing ? own.size() - 1 - i : i];
      const std::optional<Box<2>> box = sheets[sheet].find(pose.size);
      if (!box) continue;
      sheets[sheet].take(*box);
      packing.placements[shape] = {sheet, pose.placement.axis, pose.placement.shift + box->low};
      packing.cost = {sheets.size(), std::max(packing.cost.second, box->high[1])};
      return true;
    }
    return false;
  };
  for (const Index shape : order) {
    Index sheet = 0;
    while (sheet < sheets.size() && !place(shape, sheet)) ++sheet;
    if (sheet < sheets.size()) continue;
    sheets.emplace_back(room);
    if (sheets.size() > most_sheets || !place(shape, sheet)) return {};
  }
  return packing;
}

}  // namespace

std::vector<NestPlacement> pack_boxes(std::span<const NestShape> shapes, const NestOptions& options,
                                      std::size_t most_sheets) {
  if (shapes.size() > most_boxes) return {};
  const Vec2 room = (1 + fit_tolerance) * options.room + Vec2{options.gap, options.gap};
  std::vector<std::vector<Pose>> poses;
  double area = 0;
  for (const NestShape& shape : shapes) {
    const Vec2 size = poses.emplace_back(box_poses(shape, options))[0].size;
    area += size[0] * size[1];
  }
  if (area > static_cast<double>(most_sheets) * room[0] * room[1]) return {};

  const auto largest_first = [&](int measure) {
    std::vector<Index> order(shapes.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](Index shape) {
      const Vec2& size = poses[shape][0].size;
      return measure < 2 ? size[measure] : size[0] * size[1];
    });
    return order;
  };
  BoxPacking best;
  for (const int measure : {0, 1, 2}) {
    for (const bool standing : {false, true}) {
      BoxPacking found = packed(poses, largest_first(measure), standing, room, most_sheets);
      if (found.cost < best.cost) best = std::move(found);
    }
  }
  return std::move(best.placements);
}

}  // namespace seamline
