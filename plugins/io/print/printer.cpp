#include "io/print/printer.h"

#include <fmt/format.h>

#include "io/print/cover.h"
#include "io/print/sheet_page.h"
#include "io/print/svg.h"
#include "io/print/tile_page.h"

namespace seamline {
namespace {

/// Some PDF readers refuse a page of more than 200 inches.
constexpr double longest_page = 200 * 25.4;

}  // namespace

Printer::Printer(const Context& context, std::span<const Sheet> sheets, bool coloured)
    : context_(context),
      sheets_(sheets),
      coloured_(coloured),
      inside_(context.text("marks") == "inside"),
      pdf_(typeface_) {
  const std::string path = context.text("title");
  title_ = path.substr(path.rfind('/') + 1);
  warn_of_labels(
      context, sheets, [this](const std::string& text) { return typeface_.shows(text); },
      "letters are missing or out of order, for want of a font, of shaping or of room,");
  if (!context.has("page")) return;
  std::vector<Sheet> fronts;
  for (const Sheet& sheet : sheets) fronts.push_back(front_of(sheet));
  Printout printout =
      plan_printout(fronts, page_of(context), context.number("overlap"), !coloured, [this] { poll(); });
  context.figure("pages", static_cast<double>(printout.pages));
  const auto is_tiled = [](const PrintedSheet& sheet) { return sheet.tiling.has_value(); };
  if (std::any_of(printout.sheets.begin(), printout.sheets.end(), is_tiled)) printout_ = std::move(printout);
}

void Printer::print_cover(const Surface& layout) {
  const bool two_sided = inside_ && coloured_;
  const CoverOptions options{title_, inside_, two_sided, [this] { poll(); },
                             printout_ ? &*printout_ : nullptr};
  std::vector<Picture> cover = cover_pages(layout, sheets_, options, typeface_);
  if (two_sided && cover.size() % 2 != 0) cover.push_back({cover[0].size});
  for (const Picture& picture : cover) context_.write(context_.text("pdf"), pdf_.add(picture));
}

void Printer::print_sheet(Index index, const Raster& ground) {
  const Sheet& sheet = sheets_[index];
  const PrintedSheet whole{index};
  const PrintedSheet& printed = printout_ ? printout_->sheets[index] : whole;
  std::vector<Side> sides;
  if (inside_ && coloured_) {
    sides.push_back({clean_page(sheet, ground), ", outside", ""});
    sides.push_back({marked_page(from_behind(sheet), {}, typeface_), ", inside", "-back"});
  } else {
    const Sheet front = printed.tiling ? printed.tiling->sheet : front_of(sheet);
    sides.push_back({marked_page(front, ground, typeface_), inside_ ? ", inside" : "", ""});
  }
  for (std::size_t tile = 0; tile < printed.pages(); ++tile) {
    for (const Side& side : sides) {
      printed.tiling ? print_tile(printed, tile, side, &side != sides.data())
                     : print_page(side.picture, sheet.page, printed.first, side, "");
    }
  }
}

void Printer::finish() {
  context_.write(context_.text("pdf"), pdf_.finish());
  if (longest_ > longest_page)
    context_.warn(
        fmt::format("a page is {:.0f} mm long, and some PDF readers stop at {:g}", longest_, longest_page));
}

void Printer::print_tile(const PrintedSheet& sheet, std::size_t tile, const Side& side, bool is_back) {
  const Page& paper = printout_->paper;
  const TileGrid& grid = sheet.tiling->grid;
  const Cell& cell = sheet.tiling->cells[tile];
  Box<2> window = grid.window(cell);
  if (is_back) {
    const double width = side.picture.size[0];
    window = {{width - window.high[0], window.low[1]}, {width - window.low[0], window.high[1]}};
  }
  Picture picture = cropped(side.picture, window, paper);
  if (is_back || !(inside_ && coloured_))
    picture.groups.push_back(joints(sheet, tile, is_back, paper, typeface_));
  print_page(
      std::move(picture), paper, sheet.first + tile, side,
      sheet.pages() > 1 ? fmt::format(": row {}, column {}", grid.count[1] - cell[1], cell[0] + 1) : "");
}

void Printer::print_page(Picture picture, const Page& page, std::size_t index, const Side& side,
                         const std::string& place) {
  const std::size_t count = printout_ ? printout_->pages : sheets_.size();
  context_.progress(static_cast<double>(index) / static_cast<double>(count));
  const std::string name =
      fmt::format("{} {} of {}{}{}", printout_ ? "Page" : "Sheet", index + 1, count, side.words, place);
  picture.groups.push_back(footer(page, name, title_, typeface_));
  context_.write(context_.text("pdf"), pdf_.add(picture));
  poll();
  context_.write(file_name(context_, "svg", sheet_number(index) + side.suffix), print_svg(picture));
  longest_ = std::max({longest_, page.size[0], page.size[1]});
}

}  // namespace seamline
