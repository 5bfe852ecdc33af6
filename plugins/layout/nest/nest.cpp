// Largest first, each shape goes to the first sheet that has space, as low as it can. Then a few sheets at a
// time are filled anew in other orders, which is kept if it saves a sheet or moves area to the fuller ones.
#include "layout/nest/nest.h"

#include <numeric>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/random.hpp>
#include "common/exact_fit.h"
#include "layout/nest/boxes.h"
#include "layout/nest/outline.h"
#include "layout/nest/settings.h"

namespace seamline {
namespace {

/// Shapes are prepared in parallel between two reports of progress.
constexpr std::size_t shapes_per_report = 32;

struct Item {
  double area = 0;
  std::vector<Pose> poses;  ///< Those that fit the room.
  Pose oversize;            ///< The one that needs the least sheet, for when none does.
};

struct Spot {
  Index shape = 0;
  const Pose* pose = nullptr;
  double x = 0;
  int row = 0;
};

struct Sheet {
  std::vector<Spot> spots;
  double area = 0;
};

struct Retry {
  std::vector<std::size_t> replaced;
  std::vector<Sheet> sheets;  ///< Empty if it failed.
  std::size_t steps = 0;
  double gain = 0;
};

Vec2 larger(const Vec2& a, const Vec2& b) { return {std::max(a[0], b[0]), std::max(a[1], b[1])}; }
double area_of(const Vec2& size) { return size[0] * size[1]; }

class Nester {
 public:
  /// With `square`, a shape that has a square_axis() keeps it along a side of the room wherever it then fits.
  Nester(std::span<const NestShape> shapes, const NestOptions& options, bool square)
      : shapes_(shapes),
        options_(options),
        square_(square),
        slack_(nesting_slack * std::max(options.room[0], options.room[1])),
        room_(options.room + Vec2{slack_, slack_}),
        items_(shapes.size()) {
    std::vector<std::vector<Vec2>> hulls;
    double sizes = 0;
    for (const NestShape& shape : shapes) {
      hulls.push_back(hull_of(shape));
      sizes += norm(box_along(hulls.back(), {1, 0}).size()) + options.gap;
    }
    const double mean_size = sizes / static_cast<double>(shapes.size()) + slack_;
    lean_ = page_search.price.slope * std::min(1.0, mean_size / room_[0]);
    rows_.height =
        std::clamp(mean_size / page_search.tolerance.rows_per_shape,
                   room_[1] / page_search.tolerance.most_rows, room_[1] / page_search.tolerance.least_rows);
    rows_.count = static_cast<int>(room_[1] / rows_.height) + 2;
    for (std::size_t first = 0; first < shapes.size(); first += shapes_per_report) {
      options.proceed(0);
      parallel_for(std::min(shapes_per_report, shapes.size() - first),
                   [&](std::size_t i) { items_[first + i] = item_of(shapes[first + i], hulls[first + i]); });
    }
  }

  std::vector<Sheet> first_fill() const {
    std::vector<Index> order;
    for (Index shape = 0; shape < items_.size(); ++shape) {
      if (!items_[shape].poses.empty()) order.push_back(shape);
    }
    std::stable_sort(order.begin(), order.end(),
                     [&](Index a, Index b) { return items_[a].area > items_[b].area; });
    std::size_t steps = 0;
    return fill(order, nullptr, steps, [&](double share, std::size_t) {
      options_.proceed(share / 2);
      return true;
    });
  }

  void improve(std::vector<Sheet>& sheets) const {
    const std::size_t bound = least_sheets();
    std::size_t steps = 0;
    for (std::size_t round = 0; round < page_search.budget.rounds_per_shape * items_.size(); ++round) {
      if (sheets.size() <= bound || steps >= page_search.budget.retry_steps) break;
      if (!options_.proceed(0.5 + 0.5 * static_cast<double>(steps) / page_search.budget.retry_steps)) break;
      std::stable_sort(sheets.begin(), sheets.end(),
                       [](const Sheet& a, const Sheet& b) { return a.area < b.area; });
      std::vector<Retry> retries(page_search.budget.retries_per_round);
      parallel_for(retries.size(), [&](std::size_t i) {
        retries[i] = retry(sheets, Random(options_.seed, round * page_search.budget.retries_per_round + i));
      });
      for (const Retry& each : retries) steps += each.steps;
      Retry& best = *std::max_element(retries.begin(), retries.end(),
                                      [](const Retry& a, const Retry& b) { return a.gain < b.gain; });
      if (best.gain <= nesting_slack) continue;
      for (const std::size_t old : best.replaced) sheets[old].spots.clear();
      std::erase_if(sheets, [](const Sheet& sheet) { return sheet.spots.empty(); });
      sheets.insert(sheets.end(), best.sheets.begin(), best.sheets.end());
    }
  }

  Nesting result(std::vector<Sheet> sheets) const {
    for (Index shape = 0; shape < items_.size(); ++shape) {
      const Item& item = items_[shape];
      if (item.poses.empty()) sheets.push_back({{{shape, &item.oversize}}, item.area});
    }
    for (Sheet& sheet : sheets)
      std::sort(sheet.spots.begin(), sheet.spots.end(),
                [](const Spot& a, const Spot& b) { return a.shape < b.shape; });
    std::sort(sheets.begin(), sheets.end(),
              [](const Sheet& a, const Sheet& b) { return a.spots[0].shape < b.spots[0].shape; });
    Nesting nesting{std::vector<NestPlacement>(items_.size())};
    for (Index i = 0; i < sheets.size(); ++i) {
      for (const Spot& spot : sheets[i].spots) nesting.placements[spot.shape] = placement_of(spot, i);
      const Item& first = items_[sheets[i].spots[0].shape];
      nesting.rooms.push_back(first.poses.empty() ? larger(first.oversize.size, options_.room)
                                                  : options_.room);
    }
    return nesting;
  }

 private:
  /// What placing a shape keeps low.
  double level(const Vec2& centre) const { return centre[1] + lean_ * centre[0]; }

  Item item_of(const NestShape& shape, std::span<const Vec2> hull) const {
    Item item{area_within(shape.loops)};
    const auto count =
        static_cast<int>(std::clamp(page_search.budget.all_poses / items_.size(),
                                    page_search.budget.least_directions, page_search.budget.most_directions));
    double least = infinity;
    std::vector<Vec2> axes;
    if (const std::optional<Vec2> own =
            square_ && !shape.upright ? square_axis(shape.loops[0]) : std::nullopt) {
      axes = {*own, -1 * *own, quarter_turn(*own), -1 * quarter_turn(*own)};
      std::erase_if(axes,
                    [&](const Vec2& axis) { return larger(box_along(hull, axis).size(), room_) != room_; });
    }
    if (axes.empty())
      axes = directions_to_try(hull, room_, shape.upright ? Turns::never : options_.turns, count / 4 * 4);
    for (const Vec2& axis : axes) {
      const Box<2> box = box_along(hull, axis);
      Pose pose{{0, axis, -1.0 * box.low}, box.size()};
      if (const Vec2 needed = larger(pose.size, room_); needed == room_) {
        pose.runs = in_testing_order(cover(placed(shape.loops, pose.placement), 0, rows_));
        pose.centre = centre_of(pose.runs, rows_.height);
        item.poses.push_back(std::move(pose));
      } else if (area_of(needed) < least) {
        least = area_of(needed);
        item.oversize = pose;
      }
    }
    return item;
  }

  NestPlacement placement_of(const Spot& spot, Index sheet) const {
    const NestPlacement& own = spot.pose->placement;
    return {sheet, own.axis, own.shift + Vec2{spot.x, spot.row * rows_.height}};
  }

  std::size_t least_sheets() const {
    double shares = 0;
    std::size_t over_half = 0;
    for (const Item& item : items_) {
      const double share = item.poses.empty() ? 0 : item.area / area_of(room_);
      shares += share;
      over_half += share > 0.5 ? 1 : 0;
    }
    return std::max({std::size_t{1}, over_half, static_cast<std::size_t>(std::ceil(shares))});
  }

  /// The free spot from `first_row` up that brings the shape's centre lowest.
  std::optional<Spot> lowest_spot(const Space& space, Index shape, int first_row, std::size_t& steps) const {
    std::optional<Spot> best;
    double lowest = infinity;
    for (const Pose& pose : items_[shape].poses) {
      const auto last_row = static_cast<int>((room_[1] - pose.size[1]) / rows_.height);
      for (int row = first_row; row <= last_row; ++row) {
        const double at_left = level(pose.centre + Vec2{0, row * rows_.height});
        if (at_left >= lowest) break;
        const double most = std::min(room_[0] - pose.size[0], (lowest - at_left) / lean_);
        if (const std::optional<double> x = space.leftmost(pose.runs, row, most, steps)) {
          best = Spot{shape, &pose, *x, row};
          lowest = at_left + lean_ * *x;
        }
      }
    }
    return best;
  }

  /// With `random`, the first shape of each sheet takes any pose. Gives nothing once go_on(share done,
  /// sheets) is false.
  std::vector<Sheet> fill(std::span<const Index> order, Random* random, std::size_t& steps,
                          const std::function<bool(double, std::size_t)>& go_on) const {
    std::vector<Sheet> sheets;
    std::vector<Space> spaces;
    std::size_t at = 0;
    int row = 0;
    for (std::size_t done = 0; done < order.size(); ++done) {
      const Index shape = order[done];
      const Item& item = items_[shape];
      if (done % (1 + order.size() / page_search.budget.full_searches) == 0) at = row = 0;
      std::optional<Spot> spot;
      for (; at < sheets.size(); ++at, row = 0) {
        if (sheets[at].area + item.area <= area_of(room_)) spot = lowest_spot(spaces[at], shape, row, steps);
        if (spot) break;
      }
      if (!spot) {
        sheets.emplace_back();
        spaces.emplace_back(room_[0], rows_.count);
        steps += page_search.budget.steps_to_make * rows_.count;
        const auto lower = [&](const Pose& a, const Pose& b) { return level(a.centre) < level(b.centre); };
        spot =
            Spot{shape, random != nullptr ? &item.poses[random->below(item.poses.size())]
                                          : &*std::min_element(item.poses.begin(), item.poses.end(), lower)};
      }
      if (!go_on(static_cast<double>(done) / static_cast<double>(order.size()), sheets.size())) return {};
      sheets[at].spots.push_back(*spot);
      sheets[at].area += item.area;
      steps += occupy(spaces[at], *spot);
      row = std::max(0, spot->row - static_cast<int>(spot->pose->size[1] / rows_.height));
    }
    return sheets;
  }

  /// Returns the steps that it took.
  std::size_t occupy(Space& space, const Spot& spot) const {
    const Loops loops = placed(shapes_[spot.shape].loops, placement_of(spot, 0));
    // Rounding must not eat into the gap, and a hundred gaps in a row must not eat up the slack.
    const std::vector<Run> runs = cover(loops, options_.gap + slack_ / 100, rows_);
    for (const Run& run : runs) space.take(run);
    std::size_t made = runs.size();
    const auto rows_per_side =
        static_cast<std::size_t>(2 + std::min(2 * options_.gap, room_[1]) / rows_.height);
    for (const std::vector<Vec2>& loop : loops) made += loop.size() * rows_per_side;
    return page_search.budget.steps_to_make * made;
  }

  /// Fills two or three of the sheets anew. They are sorted by area, and the emptier ones are picked more
  /// often.
  Retry retry(std::span<const Sheet> sheets, Random random) const {
    Retry retry;
    const std::size_t count = std::min<std::size_t>(sheets.size(), 2 + random.below(2));
    retry.replaced.push_back(random.below(1 + random.below(sheets.size())));
    while (retry.replaced.size() < count) {
      const std::size_t other = random.below(sheets.size());
      if (std::count(retry.replaced.begin(), retry.replaced.end(), other) == 0)
        retry.replaced.push_back(other);
    }
    // Squares reward uneven sheets, and losing a sheet outweighs them all.
    const auto worth = [&](const Sheet& sheet) { return std::pow(sheet.area / area_of(room_), 2) - 3; };
    double before = 0;
    std::vector<std::pair<double, Index>> ranked;
    for (const std::size_t old : retry.replaced) {
      before += worth(sheets[old]);
      for (const Spot& spot : sheets[old].spots)
        ranked.emplace_back(-items_[spot.shape].area * (0.5 + random.share()), spot.shape);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<Index> order;
    for (const auto& entry : ranked) order.push_back(entry.second);
    retry.sheets = fill(order, &random, retry.steps, [&](double, std::size_t used) {
      return used <= count &&
             retry.steps <= page_search.budget.retry_steps / page_search.budget.retries_per_round;
    });
    if (!retry.sheets.empty()) retry.gain = -before;
    for (const Sheet& sheet : retry.sheets) retry.gain += worth(sheet);
    return retry;
  }

  std::span<const NestShape> shapes_;
  const NestOptions& options_;
  bool square_;
  double slack_;
  Vec2 room_;  ///< With the slack.
  Rows rows_;
  double lean_ = 0;
  std::vector<Item> items_;  ///< Per shape.
};

Nesting nest_outlines(std::span<const NestShape> shapes, const NestOptions& options) {
  const auto attempt = [&](bool square) {
    const Nester nester(shapes, options, square);
    std::vector<Sheet> sheets = nester.first_fill();
    nester.improve(sheets);
    return nester.result(std::move(sheets));
  };
  Nesting askew = attempt(false);
  const auto is_boxy = [](const NestShape& shape) {
    return !shape.loops.empty() && square_axis(shape.loops[0]);
  };
  if (options.turns != Turns::any || std::none_of(shapes.begin(), shapes.end(), is_boxy)) return askew;
  Nesting square = attempt(true);  // Easier to read and to cut, if it costs no sheet.
  return square.rooms.size() <= askew.rooms.size() ? square : askew;
}

/// Packs the shapes of all sheets of the usual size by their boxes, if that saves one.
void try_boxes(std::span<const NestShape> shapes, const NestOptions& options, Nesting& nesting) {
  const auto usual = static_cast<std::size_t>(std::ranges::count(nesting.rooms, options.room));
  if (usual < 2) return;
  const auto is_usual = [&](Index shape) {
    return nesting.rooms[nesting.placements[shape].sheet] == options.room;
  };
  std::vector<NestShape> some;
  for (Index shape = 0; shape < shapes.size(); ++shape) {
    if (is_usual(shape)) some.push_back(shapes[shape]);
  }
  const std::vector<NestPlacement> boxes = pack_boxes(some, options, usual - 1);
  if (boxes.empty()) return;
  Nesting fewer;
  std::vector<Index> numbers(usual, none);
  for (Index shape = 0, next = 0; shape < shapes.size(); ++shape) {
    NestPlacement placement = is_usual(shape) ? boxes[next++] : nesting.placements[shape];
    Index alone = none;
    Index& number = is_usual(shape) ? numbers[placement.sheet] : alone;
    if (number == none) {
      number = static_cast<Index>(fewer.rooms.size());
      fewer.rooms.push_back(nesting.rooms[nesting.placements[shape].sheet]);
    }
    placement.sheet = number;
    fewer.placements.push_back(placement);
  }
  nesting = std::move(fewer);
}

}  // namespace

Nesting nest(std::span<const NestShape> shapes, const NestOptions& options) {
  if (shapes.empty()) return {};
  Nesting nesting = nest_outlines(shapes, options);
  NestOptions lenient = options;
  lenient.room = (1 + fit_tolerance) * options.room;
  const auto nearly_fits = [&](const Vec2& room) {
    return room != options.room && larger(room, lenient.room) == lenient.room;
  };
  if (std::ranges::any_of(nesting.rooms, nearly_fits)) {
    nesting = nest_outlines(shapes, lenient);
    std::ranges::replace(nesting.rooms, lenient.room, options.room);
  }
  try_boxes(shapes, options, nesting);
  double all_room = 0;
  for (const Vec2& room : nesting.rooms) all_room += area_of(room);
  for (const NestShape& shape : shapes) nesting.used += area_within(shape.loops) / all_room;
  return nesting;
}

}  // namespace seamline
