// The pages of a tiled sheet, and the map that shows how they join.
#pragma once

#include "io/print/printout.h"
#include "io/print/typeface.h"

namespace seamline {

inline constexpr Pen joint_pen{{0, 0.55, 0.5}, 0.15};

/// What `window` shows of a larger picture, in the room of a page.
Picture cropped(const Picture& whole, const Box<2>& window, const Page& paper);

/// A ring with a cross.
Shape target_at(const Vec2& centre, double radius);

/// On each side of a tile that has a neighbour: the line where they meet, targets that both pages show, and
/// the neighbour's number. On the back of a page, left and right change places.
Group joints(const PrintedSheet& sheet, std::size_t tile, bool is_back, const Page& paper,
             const Typeface& typeface);

/// Each sheet of several tiles in small, with the numbers of its pages.
std::vector<Picture> map_pages(const Printout& printout, const Page& page, const std::string& title,
                               const Typeface& typeface);

}  // namespace seamline
