#include "layout/finish/joints.h"

#include <polyclipping/clipper.hpp>

#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

/// Clipper works in whole numbers.
constexpr double steps_per_mm = 1e4;
/// Steps by which rounding may move a point outwards.
constexpr double rounding_steps = 3;
/// The millimetres by which a curve may stray, far less than any blade does.
constexpr double curve_tolerance = 0.01;
/// A gap of less than twice this is closed, so that an outline never nearly touches itself.
constexpr double closing_radius = 0.25;
/// A hole of fewer square millimetres is filled.
constexpr double least_hole = 4;

ClipperLib::Paths offset_paths(const ClipperLib::Paths& paths, double steps) {
  ClipperLib::ClipperOffset offset;
  offset.ArcTolerance = curve_tolerance * steps_per_mm;
  offset.AddPaths(paths, ClipperLib::jtRound, ClipperLib::etClosedPolygon);
  ClipperLib::Paths result;
  offset.Execute(result, steps);
  return result;
}

Line simplified_loop(const Line& loop, double tolerance) {
  Line kept = simplified(closed_line(loop), tolerance);
  kept.pop_back();
  return kept.size() > 2 ? kept : loop;
}

}  // namespace

std::vector<Line> grown_by(const std::vector<Line>& loops, double width) {
  const Vec2 origin = loops[0][0];
  ClipperLib::Paths paths;
  for (const Line& loop : loops) {
    ClipperLib::Path& path = paths.emplace_back();
    for (const Vec2& point : simplified_loop(loop, std::min(curve_tolerance, width / 2))) {
      const Vec2 steps = steps_per_mm * (point - origin);
      path.emplace_back(std::llround(steps[0]), std::llround(steps[1]));
    }
  }
  paths = offset_paths(paths, (width + closing_radius) * steps_per_mm - rounding_steps);
  std::vector<Line> grown;
  for (const ClipperLib::Path& path : offset_paths(paths, -closing_radius * steps_per_mm)) {
    Line loop;
    for (const ClipperLib::IntPoint& point : path)
      loop.push_back(origin + (1 / steps_per_mm) * Vec2{1.0 * point.X, 1.0 * point.Y});
    if (const double area = signed_area(loop); area > 0 || area < -least_hole)
      grown.push_back(simplified_loop(loop, std::min(curve_tolerance, width) / 2));
  }
  return grown;
}

}  // namespace seamline
