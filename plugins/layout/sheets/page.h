// The paper that pieces are printed on.
#pragma once

#include <seamline/sdk.hpp>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// Along the bottom, within the margins: kept free for the ruler and the page's name.
inline constexpr double footer_height = 7;

/// Its lengths are millimetres, from the lower left corner.
struct Page {
  Vec2 size{210, 297};
  double margin = 10;

  /// Where pieces may lie.
  Box<2> room() const { return {{margin, margin + footer_height}, size - Vec2{margin, margin}}; }
};

/// "A4", "letter-landscape", "300x200", "12x24in", "30cm x 1m". Throws std::runtime_error.
Vec2 parse_page_size(std::string_view text);

/// The parameters `page` and `margin`.
void declare_page(Declaration& d, const char* fallback, const char* help);

/// From those parameters. Throws if they leave no room, so call it in check() too.
Page page_of(const Context& context);

}  // namespace seamline
