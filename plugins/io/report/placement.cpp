#include "io/report/placement.h"

namespace seamline {
namespace {

/// Width over height that the rows aim for.
constexpr double rows_aspect = 1.6;
/// The gap between sheets, as a share of an average one's side. It has room for a sheet's name.
constexpr double sheet_gap = 0.1;

}  // namespace

std::vector<Vec2> shifts_into_rows(std::span<const Vec<4>> sheets) {
  if (sheets.size() < 2) return std::vector<Vec2>(sheets.size());
  double area = 0;
  for (const auto& [x, y, width, height] : sheets) area += width * height;
  const double gap = sheet_gap * std::sqrt(area / static_cast<double>(sheets.size()));
  const double row_width = std::sqrt(rows_aspect * area);

  std::vector<Vec2> shifts;
  Vec2 top_left{};
  double bottom = 0;
  for (const auto& [x, y, width, height] : sheets) {
    if (top_left[0] > 0 && top_left[0] + width / 2 > row_width) top_left = {0, bottom - gap};
    shifts.push_back(top_left - Vec2{x, y + height});
    bottom = std::min(bottom, top_left[1] - height);
    top_left[0] += width + gap;
  }
  return shifts;
}

}  // namespace seamline
