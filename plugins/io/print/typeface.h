// Sets text by the measures of the fonts that this machine has.
#pragma once

#include <cairo.h>

#include "io/print/picture.h"

namespace seamline {

/// Any bytes as one line of valid UTF-8 that XML and PDF can hold, and no longer than a page could show.
std::string plain_text(std::string_view bytes);

/// For one thread at a time.
class Typeface {
 public:
  /// Throws if there is no font.
  Typeface();

  /// Its ink is within the label's box.
  Text label(const Label& label) const;
  /// Whether a label shows all of this text as it is meant to be read.
  bool shows(const std::string& text) const;

  /// With capitals of this height, squeezed or cut short to at most `room`. `align` is 0 if `at` is the left
  /// end of the baseline, 0.5 if its middle, and 1 if its right end.
  Text line(std::string_view words, const Vec2& at, double height, double room, const Rgb& colour = black_ink,
            double align = 0) const;

  /// The usual font, unless another has more of these letters.
  cairo_font_face_t* font_for(const std::string& letters) const;

 private:
  /// The extents in ems, with y down.
  cairo_text_extents_t measure(const std::string& letters) const;
  cairo_scaled_font_t* gauge_for(const std::string& letters) const;

  mutable std::map<std::string, std::shared_ptr<cairo_scaled_font_t>> by_file_;
  mutable std::map<std::u32string, cairo_scaled_font_t*> by_letters_;
  double capital_height_ = 0;
};

}  // namespace seamline
