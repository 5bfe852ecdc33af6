// A first filling finds the sheet's size. Several searches then fill ever smaller sheets in other orders, and
// each squeezes its best. The winner is squeezed again, with finer outlines.
#include "layout/nest/one_sheet.h"

#include <numeric>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "common/exact_fit.h"
#include "layout/nest/boxes.h"
#include "layout/nest/settings.h"
#include "layout/nest/squeeze.h"
#include "layout/nest/strip.h"

namespace seamline {
namespace {

/// The share of the square that the padding around mere points may take.
constexpr double most_padded_share = 0.5;

double diameter(const Outline& outline) { return norm(box_along(outline.hull, {1, 0}).size()); }

/// The side of a square that would about hold them.
double expected_side(std::span<const Outline> outlines, const Goal& goal) {
  double area = 0;
  double diameters = 0;
  double least = 0;
  for (const Outline& outline : outlines) {
    area += outline.area;
    diameters += diameter(outline);
    least = std::max(least, diameter(outline) / 2);
  }
  double side = least;
  for (int i = 0; i < 40; ++i) {
    const double gap = goal.gap_at(side);
    const double padded = area + gap * (diameters + gap * static_cast<double>(outlines.size()));
    side = std::max(least, std::sqrt(padded / sheet_search.size.expected_share));
  }
  return side > 0 ? side : 1;
}

class Search {
 public:
  Search(std::span<const NestShape> shapes, const Goal& goal, const SheetSearch& options)
      : options_(options), goal_(goal), budget_(options.effort * sheet_search.budget.steps_per_effort) {
    for (const NestShape& shape : shapes) add(shape);
    rescale();
    for (std::size_t i = 0; i < shapes.size(); ++i) choose_directions(outlines_[i], shapes[i].upright);
    const auto count = static_cast<double>(shapes.size());
    for (const Outline& outline : outlines_) mean_size_ += (diameter(outline) + goal_.gap_at(1)) / count;
    row_height_ = std::clamp(sheet_search.tolerance.row_waste / (mean_size_ * count),
                             1 / std::max(sheet_search.tolerance.most_rows,
                                          sheet_search.tolerance.least_rows_per_shape * std::sqrt(count)),
                             1 / sheet_search.tolerance.least_rows);
  }

  /// With a room that just holds them, or has the roll's width.
  Nesting run() {
    Arrangement best = improved(first_filling());
    if (options_.proceed(1) && !is_least(best)) {
      const Squeezer fine(outlines_, goal_, std::min(sheet_search.tolerance.fine, tolerance() / 2));
      best = squeezed(fine, best, budget_ / 2, sheet_search.budget.fine_moves);
    }
    Nesting nesting{std::move(best.placements), {unit_ * best.extent}};
    for (std::size_t i = 0; i < middles_.size(); ++i) {
      NestPlacement& placement = nesting.placements[i];
      placement.shift = unit_ * placement.shift - in_frame(middles_[i], placement.axis);
    }
    return nesting;
  }

  double area() const { return area_; }

 private:
  void add(const NestShape& shape) {
    Outline& outline = outlines_.emplace_back(Outline{shape.loops, hull_of(shape)});
    const Box<2> box = box_along(outline.hull, {1, 0});
    middles_.push_back(0.5 * (box.low + box.high));
    area_ += outline.area = area_within(shape.loops);
  }

  void rescale() {
    unit_ = expected_side(outlines_, goal_);
    for (std::size_t i = 0; i < outlines_.size(); ++i) {
      const auto rescale_all = [&](std::vector<Vec2>& points) {
        for (Vec2& point : points) point = (1 / unit_) * (point - middles_[i]);
      };
      std::for_each(outlines_[i].loops.begin(), outlines_[i].loops.end(), rescale_all);
      rescale_all(outlines_[i].hull);
      outlines_[i].area /= unit_ * unit_;
    }
    goal_.gap = goal_.gap / unit_ + nesting_slack / 1000;
    if (goal_.width) goal_.width = *goal_.width / unit_ * (1 + nesting_slack);
  }

  /// A boxy outline stays along the sheet's sides, where texels and threads run, unless the roll is too
  /// narrow.
  void choose_directions(Outline& outline, bool upright) {
    const auto need = [&](const Vec2& axis) {
      const Vec2 size = box_along(outline.hull, axis).size();
      return goal_.width ? size[0] : std::max(size[0], size[1]);
    };
    const auto least_need = [&] {
      double least = infinity;
      for (const Vec2& axis : outline.axes) least = std::min(least, need(axis));
      return least;
    };
    const Turns turns = upright ? Turns::never : options_.turns;
    if (const std::optional<Vec2> own = turns == Turns::any ? square_axis(outline.loops[0]) : std::nullopt)
      outline.axes = {*own, -1 * *own, quarter_turn(*own), -1 * quarter_turn(*own)};
    if (outline.axes.empty() || least_need() > (1 + fit_tolerance) * goal_.width.value_or(infinity)) {
      const auto count = static_cast<int>(std::clamp(sheet_search.budget.all_poses / outlines_.size(),
                                                     sheet_search.budget.least_directions,
                                                     sheet_search.budget.most_directions));
      const Vec2 room = goal_.width ? Vec2{*goal_.width, *goal_.width / nesting_slack} : Vec2{1, 1};
      outline.axes = directions_to_try(outline.hull, room, turns, count / 4 * 4);
      outline.turns_freely = turns == Turns::any;
    }
    least_width_ = std::max(least_width_, least_need());
    area_in_units_ += outline.area;
  }

  double tolerance() const { return sheet_search.tolerance.coarse * row_height_; }

  Filling filling(double width) const {
    return {.width = width,
            .lean = std::min(1.0, mean_size_ / width) / 4,
            .thorough_steps = static_cast<std::size_t>(budget_ / sheet_search.budget.first_fillings)};
  }

  /// Makes the strip anew unless its gap is about right for a sheet of this size.
  void fit_strip(double size) {
    const double gap = goal_.gap_at(size);
    const double spare = goal_.width ? 0 : row_height_ / 16;
    if (!strip_ || strip_->gap() < gap || strip_->gap() > gap + 2 * spare)
      strip_.emplace(outlines_, gap + spare, tolerance(), row_height_);
  }

  /// A square is a strip whose width is changed until its length is the same.
  Arrangement first_filling() {
    if (goal_.width) goal_.width = std::max(*goal_.width, least_width_);
    double width = goal_.width.value_or(std::max(1.0, least_width_));
    Arrangement best;
    for (int i = 0; i < (goal_.width ? 1 : sheet_search.budget.first_fillings) || best.placements.empty();
         ++i) {
      if (is_least(best) || is_square(best)) break;
      fit_strip(sheet_search.size.headroom * width);
      Filling open = filling(width);
      open.poll = [&] { options_.proceed(0); };
      filling_steps_ = 0;
      Arrangement found = settled(strip_->fill(open, filling_steps_), outlines_, goal_);
      const double balanced = std::sqrt(width * found.extent[1]);
      width = std::max(
          {balanced, least_width_,
           i + 1 < sheet_search.budget.first_fillings ? width / 2 : sheet_search.size.headroom * width});
      if (found.size < best.size && keeps_gap(found)) best = std::move(found);
    }
    return best;
  }

  /// A square is no smaller than its largest outline.
  bool is_least(const Arrangement& found) const {
    return !goal_.width && found.size <= least_width_ + nesting_slack;
  }

  static bool is_square(const Arrangement& found) {
    return sheet_search.size.headroom * std::min(found.extent[0], found.extent[1]) >= found.size;
  }

  bool keeps_gap(const Arrangement& filled) const { return goal_.gap_at(filled.size) <= strip_->gap(); }

  static Arrangement squeezed(const Squeezer& squeezer, const Arrangement& start, double steps, double most) {
    const auto moves =
        static_cast<int>(std::min(most, steps / static_cast<double>(squeezer.steps_per_move())));
    return moves < sheet_search.budget.least_moves ? start : squeezer.squeezed(start, moves);
  }

  /// A search on a roll that `strays` leaves the first filling behind. It takes a part of the width, since
  /// whatever fits a narrower roll fits this one, and it turns outlines at random, so that they interlock.
  Arrangement refilled(const Arrangement& first, bool strays, double budget, Random random) const {
    Arrangement best;
    double ceiling = strays ? infinity : sheet_search.size.first_ceiling * first.size;
    std::optional<double> width = goal_.width;
    if (strays) {
      const double least = std::clamp(area_in_units_ / first.size, least_width_, *width);
      width = *width - std::pow(random.share(), 2) * (*width - least);
    }
    std::size_t steps = filling_steps_;
    const std::size_t most = sheet_search.budget.fillings_per_pair * outlines_.size() * outlines_.size();
    for (std::size_t i = 0; i < most && static_cast<double>(steps) < budget; ++i) {
      Filling other = filling(width.value_or(ceiling));
      other.ceiling = ceiling;
      other.lean *= std::pow(4.0, 2 * random.share() - 0.5);
      other.random = &random;
      if (strays) other.turned_share = random.share();
      std::vector<NestPlacement> placements = strip_->fill(other, steps);
      if (placements.empty()) continue;
      Arrangement found = settled(std::move(placements), outlines_, goal_);
      ceiling = sheet_search.size.next_ceiling * found.size;
      if (keeps_gap(found)) best = std::move(found);
    }
    return best.placements.empty() ? first : best;
  }

  /// More effort goes half into more searches, and half into longer ones.
  Arrangement improved(const Arrangement& first) {
    if (is_least(first)) return first;
    fit_strip(first.size);
    const Squeezer coarse(outlines_, goal_, tolerance());
    const auto rounds = static_cast<std::size_t>(std::ceil(std::sqrt(options_.effort)));
    const double each = budget_ / static_cast<double>(rounds * sheet_search.budget.searches_per_round);
    Arrangement best = first;
    for (std::size_t round = 0; round < rounds && !is_least(best); ++round) {
      if (!options_.proceed(static_cast<double>(round) / static_cast<double>(rounds))) break;
      std::vector<Arrangement> found(sheet_search.budget.searches_per_round);
      parallel_for(found.size(), [&](std::size_t i) {
        const Random random(options_.seed, round * sheet_search.budget.searches_per_round + i);
        const bool strays = goal_.width && i % 2 == 1;
        found[i] = squeezed(coarse, refilled(first, strays, each * sheet_search.budget.filling_share, random),
                            each, sheet_search.budget.most_moves);
      });
      for (Arrangement& one : found) {
        if (one.size < best.size) best = std::move(one);
      }
    }
    return best;
  }

  const SheetSearch& options_;
  Goal goal_;
  double budget_;  ///< In steps.
  std::vector<Outline> outlines_;
  std::vector<Vec2> middles_;
  double area_ = 0;
  double unit_ = 1;
  double area_in_units_ = 0;
  double least_width_ = 0;
  double mean_size_ = 0;
  double row_height_ = 0;
  std::optional<Strip> strip_;
  std::size_t filling_steps_ = 0;
};

}  // namespace

Nesting nest_on_roll(std::span<const NestShape> shapes, double width, double gap, const SheetSearch& search) {
  if (shapes.empty()) return {};
  Search roll(shapes, {.width = width, .gap = gap}, search);
  Nesting nesting = roll.run();
  Vec2& room = nesting.rooms[0];
  if (room[0] <= width * (1 + fit_tolerance)) room[0] = width;
  std::vector<NestPlacement> boxes = pack_boxes(shapes, {room, gap, search.turns}, 1);
  double length = boxes.empty() ? infinity : 0;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    for (const Vec2& point : hull_of(shapes[i])) length = std::max(length, boxes[i](point)[1]);
  }
  if (length < room[1] * (1 - nesting_slack)) {
    nesting.placements = std::move(boxes);
    room[1] = length;
  }
  nesting.used = room[1] > 0 ? roll.area() / (room[0] * room[1]) : 0;
  return nesting;
}

double most_padding(std::size_t shapes) {
  return std::sqrt(most_padded_share / static_cast<double>(shapes + 1));
}

Nesting nest_in_square(std::span<const NestShape> shapes, double padding, const SheetSearch& search) {
  if (shapes.empty()) return {};
  padding += nesting_slack;  // Rounding must not carry a point over the border.
  Search square(shapes, {.gap_share = padding / (1 - padding)}, search);
  Nesting nesting = square.run();
  const double extent = std::max(nesting.rooms[0][0], nesting.rooms[0][1]);
  const double side = extent > 0 ? extent / (1 - padding) : 1;
  for (NestPlacement& placement : nesting.placements) placement.shift += (padding * side / 2) * Vec2{1, 1};
  nesting.rooms = {{side, side}};
  nesting.used = square.area() / (side * side);
  return nesting;
}

}  // namespace seamline
