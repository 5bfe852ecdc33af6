// Which pages each sheet is printed on.
#pragma once

#include <functional>

#include "io/print/tiles.h"

namespace seamline {

struct PrintedSheet {
  std::size_t first = 0;  ///< The index of its first page.
  std::optional<Tiling> tiling;

  std::size_t pages() const { return tiling ? tiling->cells.size() : 1; }
};

struct Printout {
  Page paper;
  std::vector<PrintedSheet> sheets;
  std::size_t pages = 0;

  /// "page 3", "pages 4-7".
  std::string place_of(std::size_t sheet) const;
};

/// Each sheet that is not of the paper's size is tiled, perhaps on a single page. Throws Refused if that
/// takes thousands of pages. poll() may throw.
Printout plan_printout(std::span<const Sheet> sheets, const Page& paper, double overlap, bool may_turn,
                       const std::function<void()>& poll);

}  // namespace seamline
