// The pages that are cut up.
#pragma once

#include "io/print/raster.h"
#include "io/print/typeface.h"

namespace seamline {

/// The ruler and what it must measure, the page's name and the title, in the strip below Page::room().
Group footer(const Page& page, const std::string& name, const std::string& title, const Typeface& typeface);

/// How a path is printed.
std::vector<Shape> shapes_of(const Path& path);

/// All lines and labels, on the colours in `ground`, which may be empty.
Picture marked_page(const Sheet& sheet, const Raster& ground, const Typeface& typeface);

/// Only the colours, and faint cuts.
Picture clean_page(const Sheet& sheet, const Raster& ground);

}  // namespace seamline
