#include "io/print/typeface.h"

#include <cairo-ft.h>

#include <seamline/geometry/base/text.hpp>

namespace seamline {
namespace {

constexpr std::size_t most_letters = 200;
/// Narrower text is hard to read.
constexpr double least_squeeze = 0.75;
/// Fonts are measured at this size, at which rounding to their grid does not show.
constexpr double gauge_size = 1024;
constexpr char32_t replacement = 0xFFFD;

/// Takes the first character off `bytes`, or one byte if that begins none.
char32_t take_letter(std::string_view& bytes) {
  FcChar32 letter = 0;
  const int length = FcUtf8ToUcs4(reinterpret_cast<const FcChar8*>(bytes.data()), &letter,
                                  static_cast<int>(std::min<std::size_t>(bytes.size(), 4)));
  bytes.remove_prefix(std::max(length, 1));
  const bool is_reserved = letter > 0x10FFFF || (letter >= 0xD800 && letter <= 0xDFFF) ||
                           (letter >= 0xFDD0 && letter <= 0xFDEF) || (letter & 0xFFFE) == 0xFFFE;
  if (length <= 0 || is_reserved) return replacement;
  const bool is_control =
      letter < ' ' || (letter >= 0x7F && letter < 0xA0) || (letter >= 0x2028 && letter <= 0x202E);
  return is_control ? ' ' : letter;
}

/// The blocks from Hebrew to Myanmar, Khmer and Mongolian, and the presentation forms of Hebrew and Arabic.
/// Their letters run from the right, join or change places, and Cairo only sets them in a row.
bool needs_shaping(char32_t letter) {
  return (letter >= 0x590 && letter < 0x10A0) || (letter >= 0x1780 && letter < 0x18B0) ||
         (letter >= 0xFB1D && letter < 0xFE00) || (letter >= 0xFE70 && letter < 0xFF00);
}

using FontPattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;

/// Null if there is no font at all.
FontPattern match_font(const std::u32string& letters) {
  const FontPattern wanted(
      FcNameParse(reinterpret_cast<const FcChar8*>("DejaVu Sans,sans-serif:scalable=true")),
      FcPatternDestroy);
  FcCharSet* set = FcCharSetCreate();
  for (char32_t letter = ' '; letter <= '~'; ++letter) FcCharSetAddChar(set, letter);
  for (const char32_t letter : letters) FcCharSetAddChar(set, letter);
  FcPatternAddCharSet(wanted.get(), FC_CHARSET, set);
  FcCharSetDestroy(set);
  FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result{};
  return {FcFontMatch(nullptr, wanted.get(), &result), FcPatternDestroy};
}

std::shared_ptr<cairo_scaled_font_t> open_gauge(FcPattern* font) {
  cairo_matrix_t size;
  cairo_matrix_t identity;
  cairo_matrix_init_scale(&size, gauge_size, gauge_size);
  cairo_matrix_init_identity(&identity);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_face_t* face = cairo_ft_font_face_create_for_pattern(font);
  cairo_scaled_font_t* gauge = cairo_scaled_font_create(face, &size, &identity, options);
  cairo_font_face_destroy(face);
  cairo_font_options_destroy(options);
  return {gauge, cairo_scaled_font_destroy};
}

std::runtime_error no_font() {
  return std::runtime_error(
      "there is no font to print the labels in; install one, such as fonts-dejavu-core");
}

}  // namespace

std::string plain_text(std::string_view bytes) {
  std::string text;
  for (std::size_t count = 0; !bytes.empty() && count < most_letters; ++count) {
    std::array<FcChar8, FC_UTF8_MAX_LEN> encoded{};
    const int length = FcUcs4ToUtf8(take_letter(bytes), encoded.data());
    text.append(encoded.begin(), encoded.begin() + length);
  }
  return join(split(text), " ") + (bytes.empty() ? "" : "...");
}

Typeface::Typeface() {
  capital_height_ = measure("H").height;
  if (!(capital_height_ > 0)) throw no_font();
}

cairo_scaled_font_t* Typeface::gauge_for(const std::string& letters) const {
  std::u32string unusual;
  for (std::string_view rest = letters; !rest.empty();) {
    // The built-in labels and the page's own words are in Latin-1, and always in the usual font.
    if (const char32_t letter = take_letter(rest); letter > 0xFF) unusual += letter;
  }
  cairo_scaled_font_t*& known = by_letters_[unusual];
  if (known != nullptr) return known;
  const FontPattern font = match_font(unusual);
  FcChar8* file = nullptr;
  if (!font || FcPatternGetString(font.get(), FC_FILE, 0, &file) != FcResultMatch) throw no_font();
  auto& gauge = by_file_[reinterpret_cast<const char*>(file)];
  if (!gauge) gauge = open_gauge(font.get());
  return known = gauge.get();
}

cairo_font_face_t* Typeface::font_for(const std::string& letters) const {
  return cairo_scaled_font_get_font_face(gauge_for(letters));
}

cairo_text_extents_t Typeface::measure(const std::string& letters) const {
  cairo_text_extents_t ink{};
  cairo_scaled_font_text_extents(gauge_for(letters), letters.c_str(), &ink);
  for (double* length : {&ink.x_bearing, &ink.y_bearing, &ink.width, &ink.height, &ink.x_advance})
    *length /= gauge_size;
  return ink;
}

Text Typeface::label(const Label& label) const {
  Text text{plain_text(label.text)};
  const cairo_text_extents_t ink = measure(text.letters);
  const double left = std::min(ink.x_bearing, 0.0);
  const double right = std::max(ink.x_bearing + ink.width, ink.x_advance);
  text.axis = label.axis;
  text.size = label.height / std::max(capital_height_, ink.height);
  text.squeeze = std::min(1.0, label.width() / (text.size * (right - left)));
  text.width = text.squeeze * text.size * ink.x_advance;
  text.origin = label.centre - text.squeeze * text.size * (left + right) / 2 * label.axis +
                text.size * (ink.y_bearing + ink.height / 2) * quarter_turn(label.axis);
  return text;
}

bool Typeface::shows(const std::string& text) const {
  cairo_scaled_font_t* gauge = gauge_for(text);
  std::size_t count = 0;
  for (std::string_view rest = text; !rest.empty(); ++count) {
    const char32_t letter = take_letter(rest);
    if (letter <= '~') continue;
    FT_Face face = cairo_ft_scaled_font_lock_face(gauge);
    const bool has_glyph = face != nullptr && FT_Get_Char_Index(face, letter) != 0;
    if (face != nullptr) cairo_ft_scaled_font_unlock_face(gauge);
    if (!has_glyph || letter == replacement || needs_shaping(letter)) return false;
  }
  return count <= most_letters;
}

Text Typeface::line(std::string_view words, const Vec2& at, double height, double room, const Rgb& colour,
                    double align) const {
  Text text{.letters = plain_text(words), .size = height / capital_height_, .colour = colour};
  cairo_scaled_font_t* gauge = gauge_for(text.letters);
  const auto fits = [&] {  // It keeps to one font, since looking for another is slow.
    cairo_text_extents_t ink{};
    cairo_scaled_font_text_extents(gauge, text.letters.c_str(), &ink);
    return least_squeeze * text.size * ink.x_advance / gauge_size <= room;
  };
  for (std::string kept = text.letters; !kept.empty() && !fits(); text.letters = kept + "...") {
    while ((kept.back() & 0xC0) == 0x80) kept.pop_back();
    kept.pop_back();
  }
  const double natural = text.size * measure(text.letters).x_advance;
  text.width = std::min(natural, room);
  if (natural > room) text.squeeze = room / natural;
  text.origin = at - Vec2{align * text.width, 0};
  return text;
}

}  // namespace seamline
