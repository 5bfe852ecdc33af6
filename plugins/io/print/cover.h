// The page before the sheets: the model, a key, and the list of pieces.
#pragma once

#include <functional>

#include "io/print/printout.h"
#include "io/print/typeface.h"

namespace seamline {

struct CoverOptions {
  std::string title;
  bool inside = false;     ///< The marks are on the inside of the model.
  bool two_sided = false;  ///< Each sheet has a front and a back.
  /// Called now and then, from any thread. It may throw.
  std::function<void()> poll = [] {};
  const Printout* printout = nullptr;  ///< If any sheet is tiled.
};

/// One page, more if the list does not fit on it, and the maps of any tiles. They are of the size of the
/// pages, or A4 if those are too small or too long, or of no given size.
std::vector<Picture> cover_pages(const Surface& layout, std::span<const Sheet> sheets,
                                 const CoverOptions& options, const Typeface& typeface);

}  // namespace seamline
