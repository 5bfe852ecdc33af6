#include "layout/nest/rows.h"

#include <numeric>

namespace seamline {
namespace {

/// Passing over a stretch that is too narrow costs little.
constexpr std::size_t skips_per_step = 8;

void include(Run& run, double low, double high) {
  run.low = std::min(run.low, low);
  run.high = std::max(run.high, high);
}

double x_at(const Vec2& a, const Vec2& b, double y) {
  return a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
}

/// Widens `run` to the part of a segment between two heights. `a` is not above `b`.
void include_segment(Run& run, const Vec2& a, const Vec2& b, double bottom, double top) {
  if (b[1] < bottom || a[1] > top) return;
  const double first = a[1] < bottom ? x_at(a, b, bottom) : a[0];
  const double last = b[1] > top ? x_at(a, b, top) : b[0];
  include(run, std::min(first, last), std::max(first, last));
}

void include_disk(Run& run, const Vec2& centre, double radius, double bottom, double top) {
  const double away = std::clamp(centre[1], bottom, top) - centre[1];
  if (std::abs(away) > radius) return;
  const double half = std::sqrt(radius * radius - away * away);
  include(run, centre[0] - half, centre[0] + half);
}

/// Gathers what the sides cover of each row, and fills the inside between them.
class Border {
 public:
  Border(int first_row, int last_row) : first_row_(first_row), latest_(last_row - first_row + 1, none) {}

  /// `winding` is 1 or -1 if the side crosses the row's middle line, up or down, and else 0.
  void add(const Run& run, int winding) {
    Index& latest = latest_[run.row - first_row_];
    if (latest != none && run.low <= parts_[latest].run.high && run.high >= parts_[latest].run.low) {
      include(parts_[latest].run, run.low, run.high);
      parts_[latest].winding += winding;
    } else {
      parts_.push_back({run, winding, latest});
      latest = static_cast<Index>(parts_.size() - 1);
    }
  }

  /// Between two parts a row has no side, so there it is as much inside as its middle line.
  std::vector<Run> filled() const {
    std::vector<Run> runs;
    std::vector<Part> row;
    for (const Index latest : latest_) {
      row.clear();
      for (Index i = latest; i != none; i = parts_[i].previous) row.push_back(parts_[i]);
      std::sort(row.begin(), row.end(), [](const Part& a, const Part& b) { return a.run.low < b.run.low; });
      int winding = 0;
      for (std::size_t i = 0; i < row.size(); winding += row[i++].winding) {
        if (i == 0 || (winding == 0 && row[i].run.low > runs.back().high)) runs.push_back(row[i].run);
        include(runs.back(), row[i].run.low, row[i].run.high);
      }
    }
    return runs;
  }

 private:
  struct Part {
    Run run;
    int winding;
    Index previous;  ///< In the same row.
  };

  int first_row_;
  std::vector<Index> latest_;  ///< Per row.
  std::vector<Part> parts_;
};

}  // namespace

std::vector<Run> cover(const Loops& loops, double reach, const Rows& rows) {
  const auto row_at = [&](double y) {
    return static_cast<int>(std::clamp(y / rows.height, 0.0, rows.count - 1.0));
  };
  Box<2> box;
  for (const std::vector<Vec2>& loop : loops) {
    for (const Vec2& point : loop) box.add(point);
  }
  Border border(row_at(box.low[1] - reach), row_at(box.high[1] + reach));
  for (const std::vector<Vec2>& loop : loops) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Vec2& from = loop[i];
      const Vec2& to = loop[i + 1 < loop.size() ? i + 1 : 0];
      const int winding = from[1] < to[1] ? 1 : -1;
      const Vec2& a = winding > 0 ? from : to;
      const Vec2& b = winding > 0 ? to : from;
      const double length = reach > 0 ? norm(b - a) : 0;
      const Vec2 aside = (length > 0 ? reach / length : 0) * quarter_turn(b - a);
      for (int row = row_at(a[1] - reach), last = row_at(b[1] + reach); row <= last; ++row) {
        const double bottom = row * rows.height;
        const double top = (row + 1) * rows.height;
        Run run{row, infinity, -infinity};
        include_segment(run, a + aside, b + aside, bottom, top);
        if (reach > 0) {
          include_segment(run, a - aside, b - aside, bottom, top);
          include_disk(run, a, reach, bottom, top);
          include_disk(run, b, reach, bottom, top);
        }
        const double middle = (bottom + top) / 2;
        if (run.low <= run.high) border.add(run, a[1] <= middle && middle < b[1] ? winding : 0);
      }
    }
  }
  return border.filled();
}

// The widest comes first. From there, strides of the golden ratio spread evenly over the shape.
std::vector<Run> in_testing_order(std::vector<Run> runs) {
  const auto narrower = [](const Run& a, const Run& b) { return a.high - a.low < b.high - b.low; };
  const std::size_t widest = std::max_element(runs.begin(), runs.end(), narrower) - runs.begin();
  auto stride = static_cast<std::size_t>(static_cast<double>(runs.size()) / std::numbers::phi);
  while (std::gcd(stride, runs.size()) != 1) ++stride;
  std::vector<Run> ordered(runs.size());
  for (std::size_t i = 0, at = widest; i < runs.size(); ++i, at += stride) {
    if (at >= runs.size()) at -= runs.size();
    ordered[i] = runs[at];
  }
  return ordered;
}

Vec2 centre_of(std::span<const Run> runs, double row_height) {
  Vec2 moment{};
  double sum = 0;
  for (const Run& run : runs) {
    moment += (run.high - run.low) * Vec2{(run.low + run.high) / 2, run.row * row_height};
    sum += run.high - run.low;
  }
  return sum > 0 ? (1 / sum) * moment : moment;
}

Space::Space(double width, int rows) : width_(width) { grow(rows); }

void Space::grow(int rows) {
  if (rows <= std::ssize(free_)) return;
  free_.resize(rows, {Run{0, 0, width_}});
  widest_.resize(rows, width_);
}

void Space::take(const Run& run) {
  std::vector<Run>& row = free_[run.row];
  const auto first =
      std::partition_point(row.begin(), row.end(), [&](const Run& r) { return r.high <= run.low; });
  const auto end = std::partition_point(first, row.end(), [&](const Run& r) { return r.low < run.high; });
  if (first == end) return;
  const Run left{run.row, first->low, run.low};
  const Run right{run.row, run.high, (end - 1)->high};
  auto at = row.erase(first, end);
  if (right.low < right.high) at = row.insert(at, right);
  if (left.low < left.high) row.insert(at, left);
  double& widest = widest_[run.row] = -1;
  for (const Run& r : row) widest = std::max(widest, r.high - r.low);
}

// Each run in turn pushes x on to where it is free, until none does.
std::optional<double> Space::leftmost(std::span<const Run> runs, int rise, double most, std::size_t& steps,
                                      double least) const {
  double x = least;
  for (std::size_t i = 0, content = 0; content < runs.size();
       ++content, i = i + 1 < runs.size() ? i + 1 : 0) {
    const Run& run = runs[i];
    ++steps;
    if (run.high - run.low > widest_[run.row + rise]) return std::nullopt;
    const std::vector<Run>& row = free_[run.row + rise];
    auto at =
        std::partition_point(row.begin(), row.end(), [&](const Run& r) { return r.high - run.high < x; });
    const auto first = at;
    while (at != row.end() && at->low - run.low > at->high - run.high) ++at;
    steps += (at - first) / skips_per_step;
    if (at == row.end()) return std::nullopt;
    if (at->low - run.low <= x) continue;
    x = at->low - run.low;
    if (x > most) return std::nullopt;
    content = 0;
  }
  return x;
}

}  // namespace seamline
