#include "io/pages/pages.h"

#include <fmt/format.h>

#include <numeric>

#include <seamline/geometry/base/text.hpp>
#include "common/exact_fit.h"

namespace seamline {
namespace {

/// The narrowest page on which the footer is easy to read: that of A6.
constexpr double least_width = 105;
/// Millimetres by which rounding may have moved a point off its page.
constexpr double page_slack = 1e-4;

/// One period in millimetres: ink and gap by turns.
constexpr std::array<double, 4> mountain_pattern{2, 0.55, 0.25, 0.55};
constexpr std::array<double, 2> valley_pattern{1, 0.75};

Sheet blank_sheet(const std::array<double, 4>& box, std::span<const double> margin, bool framed) {
  const Vec2 low{box[0], box[1]};
  const Vec2 size{box[2], box[3]};
  if (!margin.empty()) return {{size, margin[0]}, low};
  if (!framed) return {{size, 0}, low};
  Page page;
  page.size = size + (page.size - page.room().size());
  page.size[0] = std::max(page.size[0], least_width);
  return {page, low - page.room().low};
}

}  // namespace

std::vector<Sheet> sheets_of(const Surface& layout, bool framed) {
  std::vector<Sheet> sheets;
  for (const auto& box : layout.get(arrays::sheet_box))
    sheets.push_back(blank_sheet(box, layout.get(arrays::sheet_margin), framed));
  const auto sheet_of = layout.get(arrays::sheet);
  Drawing all = drawing_of(layout);
  for (Path& path : all.paths) {
    if (path.role > Role::grain) path.role = Role::mark;
    if (path.points.size() > 1) sheets[sheet_of[path.piece]].drawing.paths.push_back(std::move(path));
  }
  for (Label& label : all.labels) sheets[sheet_of[label.piece]].drawing.labels.push_back(std::move(label));
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    reframe(sheets[i].drawing, {1, 0}, -1.0 * sheets[i].origin);
    const Box<2> extent = extent_of(sheets[i].drawing);
    const Vec2 beyond = extent.high - sheets[i].page.size;
    const double excess = std::max({-extent.low[0], -extent.low[1], beyond[0], beyond[1]});
    if (excess > page_slack + fit_tolerance * std::max(sheets[i].page.size[0], sheets[i].page.size[1]))
      throw std::runtime_error(fmt::format("a piece on sheet {} lies {:.3g} mm off the page", i + 1, excess));
  }
  return sheets;
}

Sheet from_behind(Sheet sheet) {
  const double width = sheet.page.size[0];
  for (Path& path : sheet.drawing.paths) {
    for (Vec2& point : path.points) point[0] = width - point[0];
    if (is_closed(path.role)) std::reverse(path.points.begin(), path.points.end());
    if (is_fold(path.role)) path.role = path.role == Role::mountain ? Role::valley : Role::mountain;
    path.angle = -path.angle;
  }
  for (Label& label : sheet.drawing.labels) {
    label.centre[0] = width - label.centre[0];
    label.axis[1] = -label.axis[1];  // Its foot stays towards the same edge.
  }
  return sheet;
}

void warn_of_labels(const Context& context, std::span<const Sheet> sheets,
                    const std::function<bool(const std::string&)>& is_shown, const char* what) {
  std::vector<const Label*> faulty;
  for (const Sheet& sheet : sheets) {
    for (const Label& label : sheet.drawing.labels) {
      if (!is_shown(label.text)) faulty.push_back(&label);
    }
  }
  if (faulty.empty()) return;
  context.warn(fmt::format("{} in {}, first {} on piece {}", what, counted(faulty.size(), "label"),
                           in_quotes(faulty[0]->text), piece_name(faulty[0]->piece)));
}

std::vector<Line> dashes(const Path& fold, double scale) {
  using Pattern = std::span<const double>;
  const Pattern pattern = fold.role == Role::mountain ? Pattern(mountain_pattern) : Pattern(valley_pattern);
  const double period = std::accumulate(pattern.begin(), pattern.end(), 0.0);
  std::vector<Line> lines;
  for (std::size_t i = 1; i < fold.points.size(); ++i) {
    const Vec2 span = fold.points[i] - fold.points[i - 1];
    const double periods = std::max(1.0, std::round((norm(span) / scale - pattern[0]) / period));
    const Vec2 unit = (1 / (periods * period + pattern[0])) * span;
    Vec2 at = fold.points[i - 1];
    for (std::size_t k = 0; k <= static_cast<std::size_t>(periods) * pattern.size(); ++k) {
      const Vec2 next = at + pattern[k % pattern.size()] * unit;
      if (k % 2 == 0) lines.push_back({at, next});
      at = next;
    }
  }
  return lines;
}

std::string decimal(double number) {
  const long long steps = std::llround(std::abs(number) * 10000);  // Whole numbers print many times faster.
  std::string text =
      fmt::format("{}{}.{:04}", number < 0 && steps > 0 ? "-" : "", steps / 10000, steps % 10000);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

std::string svg_header(const Vec2& size, double unit) {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      R"(<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="{}mm" height="{}mm" viewBox="0 0 {} {}">)"
      "\n",
      decimal(size[0]), decimal(size[1]), decimal(unit * size[0]), decimal(unit * size[1]));
}

std::string svg_path(const Line& line, bool closed, double height, double unit) {
  std::string text;
  for (const Vec2& point : line)
    text +=
        (text.empty() ? "M" : " L") + decimal(unit * point[0]) + " " + decimal(unit * (height - point[1]));
  return closed ? text + " Z" : text;
}

void require_star(const Context& context, const char* parameter) {
  if (context.text(parameter).find('*') == std::string::npos)
    throw Refused(fmt::format("'{0}' names several files, so it needs a star, as in part-*.{0}", parameter));
}

std::string file_name(const Context& context, const char* parameter, const std::string& part) {
  std::string name = context.text(parameter);
  return name.replace(name.find('*'), 1, part);
}

std::string sheet_number(std::size_t index) { return fmt::format("{:02}", index + 1); }

}  // namespace seamline
