#include "io/cutter/job.h"

#include <set>

#include <seamline/geometry/plane/polygon.hpp>
#include "io/cutter/lettering.h"

namespace seamline {
namespace {

/// Millimetres within which two points are the same to any machine.
constexpr double same_point = 1e-3;
/// A blade needs longer dashes than the eye.
constexpr double dash_scale = 2;
/// Importers drop lines on the very border of a drawing.
constexpr double part_margin = 1;

bool coincide(const Vec2& a, const Vec2& b) { return norm(a - b) <= same_point; }

/// The loop without the stretches that it runs along twice, which go to `slits`.
Line without_slits(Line loop, std::vector<Line>& slits) {
  // An outermost point is not inside a slit.
  std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end()), loop.end());
  loop.push_back(loop[0]);
  Line kept;
  for (const Vec2& point : loop) {
    if (kept.size() > 1 && coincide(point, kept[kept.size() - 2])) {
      if (slits.empty() || !coincide(slits.back().back(), kept.back())) slits.push_back({kept.back()});
      slits.back().push_back(point);
      kept.pop_back();
    } else if (kept.empty() || !coincide(point, kept.back())) {
      kept.push_back(point);
    }
  }
  kept.pop_back();
  return kept;
}

/// Remembers open lines, whichever way they run.
class Seen {
 public:
  bool is_new(const Line& line) {
    Line rounded;
    for (const Vec2& point : line)
      rounded.push_back({std::round(point[0] / same_point), std::round(point[1] / same_point)});
    return lines_.insert(std::min(rounded, Line(rounded.rbegin(), rounded.rend()))).second;
  }

 private:
  std::set<Line> lines_;
};

}  // namespace

Job job_of(const Sheet& sheet, const JobOptions& options) {
  Job job{sheet.page.size};
  Seen seen;
  const auto add = [&](Operation operation, const std::vector<Line>& lines) {
    for (const Line& line : lines) {
      if (seen.is_new(line)) job.strokes.push_back({operation, line});
    }
  };
  std::vector<Stroke> loops;
  for (const Role role : {Role::hole, Role::outline, Role::slit, Role::mountain, Role::valley, Role::mark,
                          Role::sewing, Role::match, Role::grain}) {
    for (const Path& path : sheet.drawing.paths) {
      if (path.role != role) continue;
      if (is_closed(role)) {
        std::vector<Line> slits;
        Line loop = without_slits(path.points, slits);
        if (loop.size() > 2) loops.push_back({Operation::cut, std::move(loop), true});
        add(Operation::cut, slits);
      } else if (is_fold(role)) {
        add(role == Role::mountain ? Operation::mountain : Operation::valley,
            options.dashed ? dashes(path, dash_scale) : std::vector<Line>{path.points});
      } else if (role == Role::slit || options.marks) {
        add(role == Role::slit ? Operation::cut : Operation::mark, {path.points});
      }
    }
  }
  for (const Label& label : sheet.drawing.labels) {
    if (options.marks) add(Operation::mark, strokes_of(label));
  }
  std::stable_sort(job.strokes.begin(), job.strokes.end(),
                   [](const Stroke& a, const Stroke& b) { return a.operation < b.operation; });
  // What lies inside a loop has less area, whichever piece it belongs to.
  std::ranges::stable_sort(loops, {}, [](const Stroke& loop) { return std::abs(signed_area(loop.points)); });
  job.strokes.insert(job.strokes.end(), loops.begin(), loops.end());
  return job;
}

std::map<Index, Sheet> single_pieces(const Sheet& sheet) {
  std::map<Index, Sheet> parts;
  for (const Path& path : sheet.drawing.paths) parts[path.piece].drawing.paths.push_back(path);
  const Vec2 margin{part_margin, part_margin};
  for (auto& [piece, part] : parts) {
    const Box<2> extent = extent_of(part.drawing);
    reframe(part.drawing, {1, 0}, margin - extent.low);
    part.page = {extent.size() + 2.0 * margin, part_margin};
  }
  return parts;
}

}  // namespace seamline
