#include "io/print/printout.h"

#include <fmt/format.h>

namespace seamline {
namespace {

/// Four reams. More comes from a mistaken unit.
constexpr std::size_t most_pages = 2000;
/// A thin piece leaves most of its grid blank.
constexpr double most_cells = 20.0 * most_pages;
/// Millimetres by which two pages of one size may differ.
constexpr double same_size = 1e-6;

}  // namespace

std::string Printout::place_of(std::size_t sheet) const {
  const PrintedSheet& own = sheets[sheet];
  return own.pages() > 1 ? fmt::format("pages {}-{}", own.first + 1, own.first + own.pages())
                         : fmt::format("page {}", own.first + 1);
}

Printout plan_printout(std::span<const Sheet> sheets, const Page& paper, double overlap, bool may_turn,
                       const std::function<void()>& poll) {
  Printout printout{paper};
  std::size_t tiles = 0;
  for (const Sheet& sheet : sheets) {
    poll();
    PrintedSheet& own = printout.sheets.emplace_back(PrintedSheet{printout.pages});
    if (norm(sheet.page.size - paper.size) > same_size) {
      own.tiling = tile_sheet(sheet, paper.room().size(), overlap, may_turn, most_cells);
      if (!own.tiling || (tiles += own.pages()) > most_pages) {
        throw Refused(
            fmt::format("the pieces would be tiled over more than {} pages of {:g} x {:g} mm; check --size "
                        "and --units, or give "
                        "a larger page",
                        most_pages, paper.size[0], paper.size[1]));
      }
    }
    printout.pages += own.pages();
  }
  return printout;
}

}  // namespace seamline
