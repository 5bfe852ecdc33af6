// A layout as single pages, each in millimetres from its own lower left corner.
#pragma once

#include <functional>

#include "layout/sheets/drawing.h"
#include "layout/sheets/lines.h"
#include "layout/sheets/page.h"

namespace seamline {

struct Sheet {
  Page page;
  Vec2 origin{};  ///< The page's lower left corner in the plane of uv.
  Drawing drawing;
};

/// A layout without arrays::sheet_margin gets margins and a footer around each box, if it is `framed`. Paths
/// of unknown roles become marks. Throws if anything lies off its page.
std::vector<Sheet> sheets_of(const Surface& layout, bool framed = true);

/// The sheet turned over from left to right: labels stay readable, and mountains and valleys change places.
Sheet from_behind(Sheet sheet);

/// Warns of the labels for which is_shown(text) is false. `what` says what becomes of them.
void warn_of_labels(const Context& context, std::span<const Sheet> sheets,
                    const std::function<bool(const std::string&)>& is_shown, const char* what);

/// Dashes and dots for a mountain, and dashes for a valley, about `scale` times their size in print. However
/// short a fold is, it shows the whole pattern, and has a dash at each end.
std::vector<Line> dashes(const Path& fold, double scale = 1);

/// To four places, without trailing zeros.
std::string decimal(double number);

/// Up to and with the opening tag. `unit` is the number of the file's units in a millimetre.
std::string svg_header(const Vec2& size, double unit = 1);

/// For the attribute d of a path, on a page of this height.
std::string svg_path(const Line& line, bool closed, double height, double unit = 1);

/// Throws unless the output parameter has a star.
void require_star(const Context& context, const char* parameter);

/// The value of an output parameter, with `part` for its star.
std::string file_name(const Context& context, const char* parameter, const std::string& part);

/// "01" for the first.
std::string sheet_number(std::size_t index);

}  // namespace seamline
