#include "io/print/cover.h"

#include <set>

#include <seamline/geometry/plane/polygon.hpp>
#include "common/adapter.h"
#include "io/print/sheet_page.h"
#include "io/print/tile_page.h"
#include "io/print/views.h"

namespace seamline {
namespace {

// Lengths are at scale 1, which is that of A4.
constexpr double a4_room = 190;
constexpr double letter_height = 2.1;
constexpr double line_step = 4.1;
constexpr double sample_width = 15;
constexpr double column_gap = 6;
constexpr double key_column = 85;
/// The width of an entry in the list of pieces after its chip, and the most that the user's names add.
constexpr double bare_entry = 21;
constexpr double range_entry = 28;
constexpr double widest_names = 64;

/// Text at a smaller scale is too small to read.
constexpr double least_scale = 0.6;
/// A page with less room across, or more than this many times as long as wide, cannot hold the cover.
constexpr double least_cover = 70;
constexpr double longest_cover = 2.2;
/// The most of the page that goes to the key and the list.
constexpr double legend_share = 0.42;

constexpr Pen rule_pen{{0.75, 0.77, 0.8}, 0.2};

/// A row of the key. Its sample is a path of this role, or else this text.
struct KeyEntry {
  std::optional<Role> role;
  std::string sample;
  std::string words;
  bool ruling = false;
};

/// Stands in place of a text for the sample of a joint between tiles.
constexpr const char* joint_sample = "+";

std::vector<KeyEntry> paper_entries(bool inside) {
  return {{Role::outline, "", "Cut along solid black lines."},
          {Role::mountain, "", "Mountain fold: the crease points at you."},
          {Role::valley, "", "Valley fold: the crease points away."},
          {Role::mark, "", "Grey lines are guides: do not cut them."},
          {Role::tab, "",
           inside ? "Tab: glue its other side under its partner."
                  : "Tab: glue it under its partner, out of sight."},
          {Role::arrow, "", "Arrows of one colour meet head to head."}};
}

std::vector<KeyEntry> pattern_entries(double allowance) {
  return {{Role::outline, "",
           allowance > 0 ? fmt::format("Cut here: the {:g} mm allowance is included.", allowance)
                         : "Cut and join here: there is no allowance."},
          {Role::sewing, "", "Sewing line. With no number, it is a hem."},
          {Role::match, "", "Notches meet; a ring ends a seam or dart."},
          {Role::grain, "", "Grain: lay it parallel to the selvedge."},
          {Role::mark, "", "Narrow dart or gap: fold here, or slash."},
          {Role::mountain, "", "Mountain bend: the crease points at you."},
          {Role::valley, "", "Valley bend: the crease points away."}};
}

std::vector<KeyEntry> stiff_entries(Joinery joint, double allowance, bool inside) {
  if (joint == Joinery::butt) {
    return {{Role::outline, "",
             allowance > 0 ? fmt::format("Cut here: the {:g} mm border is included.", allowance)
                           : "Cut here, and join edge to edge."},
            {Role::sewing, "", "Join here. With no number, it is a free edge."},
            {Role::mark, "", "Middle of a narrow gap: slit it here."},
            {Role::grain, "", "Lay it along the grain of the sheet."},
            {Role::match, "", "Strokes meet strokes; a ring ends a seam."},
            {Role::mountain, "", "Mountain bend: the crease points at you."},
            {Role::valley, "", "Valley bend: the crease points away."}};
  }
  std::vector<KeyEntry> entries = paper_entries(inside);
  entries.push_back({Role::match, "", "Strokes meet strokes; a ring ends a seam."});
  entries.push_back({Role::grain, "", "Lay it along the grain of the sheet."});
  return entries;
}

/// For all the lines that such a layout can have.
std::vector<KeyEntry> line_entries(const Surface& layout, bool inside) {
  const std::optional<Joinery> joint = joint_of(layout);
  if (!joint) return paper_entries(inside);
  const auto row = layout.get(arrays::flat_allowance);
  const double allowance = row.empty() ? 0 : row[0];
  std::vector<KeyEntry> entries =
      joint == Joinery::sewn ? pattern_entries(allowance) : stiff_entries(*joint, allowance, inside);
  entries.push_back({Role::mountain, "", "Curve gently, bulging at you. No crease.", true});
  entries.push_back({Role::valley, "", "Curve gently, bulging away. No crease.", true});
  return entries;
}

/// Only for what is on the sheets.
std::vector<KeyEntry> key_entries(const Surface& layout, std::span<const Sheet> sheets,
                                  const CoverOptions& options) {
  std::set<std::pair<Role, bool>> lines{{Role::outline, false}};
  std::set<LabelRole> labels;
  bool radii = false;
  for (const Sheet& sheet : sheets) {
    for (const Path& path : sheet.drawing.paths) {
      if (is_fold(path.role)) {  // From inside, each is the other.
        lines.insert({{Role::mountain, path.ruling}, {Role::valley, path.ruling}});
      } else if (path.role != Role::mark || path.derived) {  // The key cannot tell what others' marks mean.
        lines.emplace(path.role, false);
      }
      radii = radii || path.radius > 0;
    }
    for (const Label& label : sheet.drawing.labels) labels.insert(label.role);
  }
  const bool numbers = labels.contains(LabelRole::seam_number);
  const bool angles = labels.contains(LabelRole::fold_angle);
  const bool is_paper = !joint_of(layout);
  std::vector<KeyEntry> entries = line_entries(layout, options.inside);
  std::erase_if(entries, [&](const KeyEntry& entry) { return !lines.contains({*entry.role, entry.ruling}); });
  if (numbers && is_paper) {
    entries.push_back({{}, "137", "Glue to the other edge 137 of this piece."});
    entries.push_back({{}, "137B", "Glue to edge 137 of piece B."});
  } else if (numbers) {
    entries.push_back({{}, "12", "Join to the other seam 12 of this piece."});
    entries.push_back({{}, "12B", "Join to seam 12 of piece B."});
  }
  if (numbers) entries.push_back({{}, "6.", "The dot shows which way up a number is."});
  if (angles)
    entries.push_back(
        {{}, "35\u00B0", is_paper ? "How far to fold, from flat." : "How far to bend, from flat."});
  if (angles && radii)
    entries.push_back({{}, "R3", "The line is the middle of a bend with this radius, in mm."});
  entries.push_back({{}, "100%", "Print at actual size, and check the ruler."});
  if (options.inside) entries.push_back({{}, "Inside", "The side with the marks goes inside."});
  if (joint_of(layout) == Joinery::sewn)
    entries.push_back({{},
                       "1 each",
                       options.inside ? "Lay it face up on the material's inside."
                                      : "Lay it face up on the material's outside."});
  if (options.printout != nullptr && options.printout->pages > sheets.size())
    entries.push_back({{}, joint_sample, "Trim one page here; tape target on target."});
  if (options.two_sided) {
    const Vec2& size = (options.printout != nullptr ? options.printout->paper : sheets[0].page).size;
    entries.push_back(
        {{},
         "Duplex",
         fmt::format("Print on both sides; flip on the {} edge.", size[0] > size[1] ? "short" : "long")});
  }
  return entries;
}

/// What stands in the key for paths of this role, in place of `line`.
std::vector<Line> sample_strokes(Role role, const Line& line, double scale) {
  const auto at = [&](double share, double up) {
    return line[0] + share * (line[1] - line[0]) + Vec2{0, up * scale};
  };
  if (role == Role::grain) return {line, {at(0.8, 0.8), line[1], at(0.8, -0.8)}};
  if (role != Role::match) return {line};
  return {{at(0.15, -1.4), at(0.15, 1.4)}, {at(0.35, -1.4), at(0.35, 1.4)}, circle_line(at(0.75, 0), scale)};
}

/// Per piece: the names of its groups and materials, unless the whole model has the same.
std::vector<std::string> user_names(const Surface& layout) {
  constexpr std::size_t most = 8;  // More than an entry can show.
  const auto piece = layout.get(arrays::piece);
  std::vector<std::vector<std::string>> found(layout.get(arrays::sheet).size());
  for (const auto& [rows, table] : {std::pair{arrays::source_group, arrays::group_names},
                                    std::pair{arrays::source_material, arrays::material_names}}) {
    std::vector<std::string> names = names_in(layout.get(table));
    for (std::string& name : names) name = plain_text(name);
    const auto row = layout.get(rows);
    if (found.size() > 1 && std::ranges::adjacent_find(row, std::not_equal_to()) == row.end()) continue;
    for (Index face = 0; face < row.size(); ++face) {
      auto& own = found[piece[face]];
      if (row[face] == none || names[row[face]].empty() || own.size() == most) continue;
      if (std::find(own.begin(), own.end(), names[row[face]]) == own.end()) own.push_back(names[row[face]]);
    }
  }
  std::vector<std::string> joined;
  for (const auto& names : found) joined.push_back(join(names, ", "));
  return joined;
}

/// Per piece: where it is printed.
std::vector<std::string> places_of(const Surface& layout, const Printout* printout) {
  std::vector<std::string> places;
  for (const Index sheet : layout.get(arrays::sheet))
    places.push_back(printout != nullptr ? printout->place_of(sheet) : fmt::format("sheet {}", sheet + 1));
  return places;
}

/// What a pattern takes: the area of its pieces, and the size of the sheet if that is not just paper.
std::string material_words(const Surface& layout, std::span<const Sheet> sheets) {
  double mm2 = 0;
  for (const Sheet& sheet : sheets) {
    for (const Path& path : sheet.drawing.paths) {
      if (is_border(path.role))
        mm2 += (path.role == Role::hole ? -1 : 1) * std::abs(signed_area(path.points));
    }
  }
  const auto boxes = layout.get(arrays::sheet_box);
  std::string words = mm2 < 1e5 ? fmt::format("Material: {:.1f} cm\u00B2 in the pieces", mm2 / 100)
                                : fmt::format("Material: {:.2f} m\u00B2 in the pieces", mm2 / 1e6);
  if (!layout.get(arrays::sheet_margin).empty() || boxes.size() != 1) return words;
  return fmt::format("{}, laid out {:.0f} mm wide and {:.0f} mm long", words, boxes[0][2],
                     std::ceil(boxes[0][3]));
}

/// Fills a box from the top down.
class Column {
 public:
  Column(const Box<2>& box, double scale, const Typeface& typeface)
      : box_(box), scale_(scale), typeface_(typeface) {}

  const Group& group() const { return group_; }
  /// What is still free.
  const Box<2>& rest() const { return box_; }

  void line(const std::string& words, double height, const Rgb& colour) {
    const Vec2 at = advance(1.6 * height) + Vec2{0, 0.4 * height * scale_};
    group_.texts.push_back(typeface_.line(words, at, height * scale_, box_.size()[0], colour));
  }

  void heading(const std::string& words) {
    advance(2);
    line(words, 2.7, black_ink);
    const Vec2 at = advance(0.5);
    group_.shapes.push_back({rule_pen, {{at, {box_.high[0], at[1]}}}});
    advance(1);
  }

  void key(std::span<const KeyEntry> entries) {
    heading("Key");
    cells(entries.size(), key_column, [&](std::size_t i, const Vec2& at, double width) {
      const double length = (sample_width - 3) * scale_;
      const Vec2 from = at + Vec2{0, letter_height * scale_ / 2};
      if (const auto role = entries[i].role) {
        const Vec2 to = from + Vec2{length, 0};
        const Vec2 half{0, 1.3 * scale_};
        const Vec2 slant{2 * scale_, 0};
        Path path{0, *role == Role::outline ? Role::slit : *role, {from, to}};
        path.ruling = entries[i].ruling;
        if (*role == Role::tab)
          path.points = {from - half, to - half, to + half - slant, from + half + slant};
        for (const Line& stroke : sample_strokes(*role, path.points, scale_)) {
          path.points = stroke;
          for (const Shape& shape : shapes_of(path)) group_.shapes.push_back(shape);
        }
      } else if (entries[i].sample == joint_sample) {
        group_.shapes.push_back({joint_pen, {{from, from + Vec2{length, 0}}}});
        group_.shapes.push_back(target_at(from + Vec2{length / 2, 0}, 1.9 * scale_));
      } else {
        const Vec2 centre = from + Vec2{length / 2, 0};
        group_.texts.push_back(
            typeface_.label({0, entries[i].sample, centre, {1, 0}, letter_height * scale_}));
      }
      write(entries[i].words, at, sample_width, width, grey_ink);
    });
  }

  /// From piece `first` on. Returns the first that does not fit.
  std::size_t pieces(std::span<const std::string> places, std::span<const std::string> names,
                     std::size_t first) {
    if (box_.size()[1] < 3 * line_step * scale_) return first;
    heading("Pieces");
    std::size_t letters = 0;
    for (const std::string& name : names) letters = std::max(letters, name.size());
    const double chip = 3 + 2 * static_cast<double>(piece_name(places.size() - 1).size());
    const bool ranges = std::any_of(places.begin(), places.end(), [](const std::string& place) {
      return place.find('-') != std::string::npos;
    });
    const double entry = chip + (ranges ? range_entry : bare_entry) +
                         std::min(widest_names, 0.75 * letter_height * static_cast<double>(letters));
    const auto fill = [&](std::size_t i, const Vec2& at, double width) {
      const auto piece = static_cast<Index>(first + i);
      const auto point = [&](double x, double y) { return at + scale_ * Vec2{x, y}; };
      const Line corners{point(0, -0.65), point(chip, -0.65), point(chip, 2.75), point(0, 2.75)};
      group_.shapes.push_back({{piece_colour(piece)}, {corners}, true});
      group_.texts.push_back(typeface_.line(piece_name(piece), point(chip / 2, 0), letter_height * scale_,
                                            (chip - 1) * scale_, black_ink, 0.5));
      write(places[piece], at, chip + 1.5, width, black_ink);
      if (letters > 0)
        write(names[piece], at, chip + 4 + group_.texts.back().width / scale_, width, grey_ink);
    };
    return first + cells(places.size() - first, entry, fill);
  }

 private:
  /// Returns the lower left corner of the strip that it takes.
  Vec2 advance(double height) { return {box_.low[0], box_.high[1] -= height * scale_}; }

  void write(const std::string& words, const Vec2& at, double indent, double width, const Rgb& colour) {
    group_.texts.push_back(typeface_.line(words, at + Vec2{indent * scale_, 0}, letter_height * scale_,
                                          width - indent * scale_, colour));
  }

  /// Calls fill(index, start of the baseline, width) down each column, and returns for how many there was
  /// room.
  std::size_t cells(std::size_t count, double least_width,
                    const std::function<void(std::size_t, const Vec2&, double)>& fill) {
    const Vec2 size = (1 / scale_) * box_.size();
    const auto columns = static_cast<std::size_t>(std::max(1.0, size[0] / least_width));
    const auto rows = std::min((count + columns - 1) / columns,
                               static_cast<std::size_t>(std::max(0.0, size[1] / line_step)));
    const double width = box_.size()[0] / static_cast<double>(columns);
    for (std::size_t row = 0; row < rows; ++row) {
      Vec2 at = advance(line_step) + Vec2{0, scale_};
      for (std::size_t i = row; i < std::min(count, rows * columns); i += rows, at[0] += width)
        fill(i, at, width - 2 * scale_);
    }
    return std::min(count, rows * columns);
  }

  Box<2> box_;
  double scale_;
  const Typeface& typeface_;
  Group group_{"words"};
};

Page cover_page(const Page& page, bool is_given) {
  const auto [across, along] = std::minmax({page.room().size()[0], page.room().size()[1]});
  return is_given && across >= least_cover && along <= longest_cover * across ? page : Page{};
}

/// Where neither the file nor the user says: STL is for 3D printing, which has z up, and most others have y.
Vec3 upward_axis(const Surface& layout, const std::string& title) {
  if (const auto up = layout.get(arrays::up); !up.empty()) return up[0];
  return lower_case(title).ends_with(".stl") ? Vec3{0, 0, 1} : Vec3{0, 1, 0};
}

}  // namespace

std::vector<Picture> cover_pages(const Surface& layout, std::span<const Sheet> sheets,
                                 const CoverOptions& options, const Typeface& typeface) {
  const Printout* printout = options.printout;
  const Page page = printout != nullptr
                        ? cover_page(printout->paper, true)
                        : cover_page(sheets[0].page, !layout.get(arrays::sheet_margin).empty());
  Box<2> room = page.room();
  const double scale = std::max(least_scale, std::min(room.size()[0], room.size()[1]) / a4_room);
  room.low[1] += 3 * scale;
  const std::vector<std::string> places = places_of(layout, printout);
  const std::vector<std::string> names = user_names(layout);
  const std::vector<KeyEntry> entries = key_entries(layout, sheets, options);

  Column head(room, scale, typeface);
  const Vec3 size = mesh_of(layout).bounds().size();
  head.line(options.title.empty() ? "Model" : options.title, 6, black_ink);
  head.line(
      fmt::format("{:.1f} \u00D7 {:.1f} \u00D7 {:.1f} mm \u00B7 {} on {}", size[0], size[1], size[2],
                  counted(places.size(), "piece"),
                  printout != nullptr ? counted(printout->pages, "page") : counted(sheets.size(), "sheet")),
      2.7, grey_ink);
  if (joint_of(layout)) head.line(material_words(layout, sheets), 2.7, grey_ink);

  std::size_t listed = 0;
  const auto legend_in = [&](const Box<2>& box) {
    Column legend(box, scale, typeface);
    legend.key(entries);
    listed = legend.pieces(places, names, 0);
    return legend;
  };
  Box<2> views = head.rest();
  Box<2> words = views;
  if (page.size[0] > page.size[1]) {
    words.low[0] = words.high[0] - std::max(legend_share * words.size()[0], 0.8 * key_column * scale);
    views.high[0] = words.low[0] - column_gap * scale;
  } else {  // A first try shows how much of its room the legend leaves to the views.
    words.high[1] = words.low[1] + legend_share * room.size()[1] / std::min(1.0, std::sqrt(scale));
    words.high[1] -= legend_in(words).rest().size()[1] - scale;
    views.low[1] = words.high[1];
  }
  std::vector<Picture> pages{
      {page.size,
       {model_views(layout, views, scale, upward_axis(layout, options.title), typeface, options.poll),
        head.group(), legend_in(words).group(), footer(page, "Overview", options.title, typeface)}}};
  while (listed < places.size()) {
    options.poll();
    Column more(room, scale, typeface);
    listed = more.pieces(places, names, listed);
    pages.push_back({page.size, {more.group(), footer(page, "Overview", options.title, typeface)}});
  }
  if (printout != nullptr) {
    for (Picture& map : map_pages(*printout, page, options.title, typeface)) pages.push_back(std::move(map));
  }
  return pages;
}

}  // namespace seamline
