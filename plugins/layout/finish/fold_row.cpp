#include "layout/finish/fold_row.h"

#include <optional>

namespace seamline {
namespace {

/// 0 or 1, or null. The facet between them is then a triangle.
std::optional<int> common_end(const BendLine& a, const BendLine& b) {
  for (const int end : {0, 1}) {
    if (norm(a.points[end] - b.points[end]) < least_ruling_gap) return end;
  }
  return std::nullopt;
}

/// The signs beside a triangle may differ by the mere choice of a diagonal.
bool bend_alike(const BendLine& a, const BendLine& b) { return a.angle * b.angle > 0 || common_end(a, b); }

/// How far an end of `b` is from the line through `a`.
double across(const BendLine& a, const BendLine& b, int end) {
  return std::abs(orient(a.points[0], a.points[1], b.points[end])) / norm(a.points[1] - a.points[0]);
}

double absolute_turn(std::span<const BendLine> folds) {
  double sum = 0;
  for (const BendLine& fold : folds) sum += std::abs(fold.angle);
  return sum;
}

/// One line in their middle, with the sum of their angles.
BendLine merged(std::span<const BendLine> folds) {
  BendLine line{folds[0].piece, Line(2), 0, true};
  const double all = absolute_turn(folds);
  for (const BendLine& fold : folds) {
    for (const int end : {0, 1}) line.points[end] += std::abs(fold.angle) / all * fold.points[end];
    line.angle += fold.angle;
  }
  return line;
}

/// Null unless these crowded folds are a tight radius.
std::optional<BendLine> tight_bend(std::span<const BendLine> folds) {
  const std::size_t count = folds.size();
  if (count < 3) return std::nullopt;
  const auto at = [&](std::size_t fold, int end) { return across(folds[0], folds[fold], end); };
  const auto [narrow, wide] = std::minmax({at(count - 1, 0), at(count - 1, 1)});
  BendLine line = merged(folds);
  if (wide > faceting.widest_radius_band || std::abs(line.angle) > faceting.fullest_bend ||
      std::abs(line.angle) < faceting.least_net_turn * absolute_turn(folds))
    return std::nullopt;
  // By the inner folds: the outer ones bend by half where the band runs into a flat, and else in full.
  const double inner = std::abs(line.angle - folds[0].angle - folds.back().angle);
  if (wide - narrow < least_ruling_gap && inner >= faceting.gentlest_line)
    line.radius = (at(count - 1, 0) + at(count - 2, 0) - at(1, 0)) / 2 / inner;
  if (line.radius < 0) return std::nullopt;  // The row doubles back, so it is no band.
  return line;
}

/// How many of the folds, from the first on, are too close for lines of their own, with no flat between them.
std::size_t count_crowded(std::span<const BendLine> folds) {
  const auto width = [&](std::size_t k) {
    if (k + 1 >= folds.size() || gap_between(folds[k], folds[k + 1]) >= least_rulings_apart) return infinity;
    return std::max(across(folds[k], folds[k + 1], 0), across(folds[k], folds[k + 1], 1));
  };
  const auto is_flat = [&](std::size_t k) {  // Beside two facets, since one may be a sliver.
    const double before = k > 1 ? std::max(width(k - 2), width(k - 1)) : infinity;
    return width(k) > faceting.flat_contrast * std::min(before, std::max(width(k + 1), width(k + 2)));
  };
  std::size_t last = 0;
  while (width(last) < infinity && bend_alike(folds[last], folds[last + 1]) && !is_flat(last)) ++last;
  return last + 1;
}

/// How many of the folds, from the first on, one line can stand for.
std::size_t count_alike(std::span<const BendLine> folds) {
  std::size_t count = 1;
  while (count < folds.size() && bend_alike(folds[count - 1], folds[count]) &&
         gap_between(folds[0], folds[count]) * absolute_turn(folds.first(count + 1)) / 4 <=
             faceting.most_stray)
    ++count;
  return count;
}

}  // namespace

double gap_between(const BendLine& a, const BendLine& b) {
  return std::max(norm(a.points[0] - b.points[0]), norm(a.points[1] - b.points[1]));
}

std::vector<BendLine> bends_for(const FoldRow& row) {
  const std::span<const BendLine> all = row;
  std::vector<BendLine> lines;
  std::size_t done = 0;
  const auto add_until = [&](std::size_t end) {
    for (std::size_t count = 0; done < end; done += count) {
      count = count_alike(all.subspan(done, end - done));
      lines.push_back(merged(all.subspan(done, count)));
    }
  };
  for (std::size_t at = 0, count = 0; at < all.size(); at += count) {
    count = count_crowded(all.subspan(at));
    const std::optional<BendLine> tight = tight_bend(all.subspan(at, count));
    if (!tight) continue;
    add_until(at);
    lines.push_back(*tight);
    done = at + count;
  }
  add_until(all.size());
  std::erase_if(lines, [](const BendLine& line) { return std::abs(line.angle) < faceting.gentlest_line; });
  return lines;
}

std::vector<BendLine> rulings_for(const FoldRow& row) {
  std::vector<BendLine> lines;
  const BendLine* last = nullptr;
  for (const BendLine& fold : row) {
    if (last != nullptr && gap_between(*last, fold) < least_rulings_apart) continue;
    Line& points = lines.emplace_back(fold).points;
    if (const std::optional<int> end = last != nullptr ? common_end(*last, fold) : std::nullopt)
      points[*end] += least_ruling_gap / gap_between(*last, fold) * (points[1 - *end] - points[*end]);
    last = &fold;
  }
  return lines;
}

}  // namespace seamline
