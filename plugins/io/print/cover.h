// The page before the sheets: the model, a key, and the list of pieces.
#pragma once

#include <functional>

#include "io/print/typeface.h"

namespace seamline {

struct CoverOptions {
  std::string title;
  bool inside = false;     ///< The marks are on the inside of the model.
  bool two_sided = false;  ///< Each sheet has a front and a back.
  /// Called now and then, from any thread. It may throw.
  std::function<void()> poll = [] {};
};

/// One page, and more if the list does not fit on it. They are of the size of the sheets, or A4 if those are
/// too small or too long, or no pages of a given size.
std::vector<Picture> cover_pages(const Surface& layout, std::span<const Sheet> sheets,
                                 const CoverOptions& options, const Typeface& typeface);

}  // namespace seamline
