#include "io/print/pdf.h"

#include <cairo-pdf.h>
#include <fmt/format.h>

namespace seamline {
namespace {

constexpr double points_per_mm = 72 / 25.4;

cairo_status_t append_bytes(void* text, const unsigned char* data, unsigned length) noexcept {
  try {
    static_cast<std::string*>(text)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
  } catch (const std::bad_alloc&) {
    return CAIRO_STATUS_NO_MEMORY;
  }
}

void apply(cairo_t* cairo, const Pen& pen) {
  cairo_set_source_rgba(cairo, pen.colour[0], pen.colour[1], pen.colour[2], pen.opacity);
  cairo_set_line_width(cairo, pen.width);
  pen.width > 0 ? cairo_stroke(cairo) : cairo_fill(cairo);
}

void draw(cairo_t* cairo, const Image& image) {
  // Cairo embeds the JPEG in place of these blank pixels.
  cairo_surface_t* pixels = cairo_image_surface_create(CAIRO_FORMAT_RGB24, image.columns, image.rows);
  auto* jpeg = new std::string(image.jpeg);
  const auto release = [](void* text) { delete static_cast<std::string*>(text); };
  if (cairo_surface_set_mime_data(pixels, CAIRO_MIME_TYPE_JPEG,
                                  reinterpret_cast<unsigned char*>(jpeg->data()), jpeg->size(), release,
                                  jpeg) != CAIRO_STATUS_SUCCESS) {
    release(jpeg);
    cairo_surface_destroy(pixels);
    throw std::bad_alloc();
  }
  cairo_save(cairo);
  cairo_translate(cairo, image.box.low[0], image.box.high[1]);
  cairo_scale(cairo, image.box.size()[0] / image.columns, -image.box.size()[1] / image.rows);
  cairo_set_source_surface(cairo, pixels, 0, 0);
  cairo_paint(cairo);
  cairo_restore(cairo);
  cairo_surface_destroy(pixels);
}

void draw(cairo_t* cairo, const Shape& shape) {
  for (const Line& line : shape.lines) {
    cairo_new_sub_path(cairo);
    for (const Vec2& point : line) cairo_line_to(cairo, point[0], point[1]);
    if (shape.closed) cairo_close_path(cairo);
  }
  apply(cairo, shape.pen);
}

/// Readers take slanted text for single letters, unless it is marked as one cluster.
void show_as_one_word(cairo_t* cairo, const Text& text) {
  cairo_text_cluster_t cluster{static_cast<int>(text.letters.size()), 0};
  cairo_glyph_t* glyphs = nullptr;
  cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(cairo), text.origin[0], text.origin[1],
                                   text.letters.c_str(), cluster.num_bytes, &glyphs, &cluster.num_glyphs,
                                   nullptr, nullptr, nullptr);
  cairo_show_text_glyphs(cairo, text.letters.c_str(), cluster.num_bytes, glyphs, cluster.num_glyphs, &cluster,
                         1, {});
  cairo_glyph_free(glyphs);
}

void draw(cairo_t* cairo, const Text& text, const Typeface& typeface) {
  if (!(text.width > 0)) return;
  const Vec2 along = text.size * text.squeeze * text.axis;
  const Vec2 down = -text.size * quarter_turn(text.axis);
  const cairo_matrix_t matrix{along[0], along[1], down[0], down[1], 0, 0};
  cairo_font_face_t* font = typeface.font_for(text.letters);
  cairo_set_font_face(cairo, font);
  cairo_set_font_matrix(cairo, &matrix);
  const auto trace = [&](const Pen& pen) {
    cairo_move_to(cairo, text.origin[0], text.origin[1]);
    cairo_text_path(cairo, text.letters.c_str());
    apply(cairo, pen);
  };
  if (text.halo) trace({halo_pen.colour, 2 * halo_pen.width, halo_pen.opacity});
  // Cairo embeds several fonts in the order of their addresses, which changes from run to run.
  if (font != typeface.font_for("")) return trace({text.colour});
  cairo_set_source_rgb(cairo, text.colour[0], text.colour[1], text.colour[2]);
  if (text.axis != Vec2{1, 0}) return show_as_one_word(cairo, text);
  cairo_move_to(cairo, text.origin[0], text.origin[1]);
  cairo_show_text(cairo, text.letters.c_str());
  cairo_new_path(cairo);
}

/// The digits after the last `key`.
std::string number_after(const std::string& text, std::string_view key) {
  constexpr const char* digits = "0123456789";
  const std::size_t begin = text.find_first_of(digits, text.rfind(key));
  if (begin == std::string::npos) throw std::runtime_error(fmt::format("Cairo's PDF has no {}", key));
  return text.substr(begin, text.find_first_not_of(digits, begin) - begin);
}

/// Cairo cannot ask a viewer to print at true size, so an incremental update replaces its catalog. `end` is
/// the last of the file's `length` bytes, with the trailer. Its tree of pages is always the first object.
std::string true_size_update(const std::string& end, std::size_t length) {
  const std::string root = number_after(end, "/Root");
  const std::string catalog = fmt::format(
      "{} 0 obj\n<< /Type /Catalog /Version /1.7 /Pages 1 0 R /ViewerPreferences << /PrintScaling /None >> "
      ">>\nendobj\n",
      root);
  return catalog +
         fmt::format(
             "xref\n0 1\n0000000000 65535 f \n{0} 1\n{1:010} 00000 n \n"
             "trailer\n<< /Size {2} /Root {0} 0 R /Info {3} 0 R /Prev {4} >>\nstartxref\n{5}\n%%EOF\n",
             root, length, number_after(end, "/Size"), number_after(end, "/Info"),
             number_after(end, "startxref"), length + catalog.size());
}

}  // namespace

Pdf::Pdf(const Typeface& typeface)
    : typeface_(typeface),
      surface_(cairo_pdf_surface_create_for_stream(append_bytes, &bytes_, 1, 1), cairo_surface_destroy) {
  cairo_pdf_surface_set_metadata(surface_.get(), CAIRO_PDF_METADATA_CREATOR, "Seamline");
  cairo_pdf_surface_set_metadata(surface_.get(), CAIRO_PDF_METADATA_CREATE_DATE, "");
}

std::string Pdf::add(const Picture& picture) {
  const Vec2 size = points_per_mm * picture.size;
  cairo_pdf_surface_set_size(surface_.get(), size[0], size[1]);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> owner(cairo_create(surface_.get()), cairo_destroy);
  cairo_t* cairo = owner.get();
  cairo_translate(cairo, 0, size[1]);
  cairo_scale(cairo, points_per_mm, -points_per_mm);
  cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
  for (const Group& group : picture.groups) {
    if (const auto& box = group.clip) {
      cairo_rectangle(cairo, box->low[0], box->low[1], box->size()[0], box->size()[1]);
      cairo_clip(cairo);
    }
    for (const Image& image : group.images) draw(cairo, image);
    for (const Shape& shape : group.shapes) draw(cairo, shape);
    for (const Text& text : group.texts) draw(cairo, text, typeface_);
    cairo_reset_clip(cairo);
  }
  cairo_show_page(cairo);
  return take_bytes(cairo_status(cairo));
}

std::string Pdf::finish() {
  cairo_surface_finish(surface_.get());
  const std::string end = take_bytes(cairo_surface_status(surface_.get()));
  return end + true_size_update(end, taken_);
}

std::string Pdf::take_bytes(cairo_status_t status) {
  if (status != CAIRO_STATUS_SUCCESS)
    throw std::runtime_error(std::string("Cairo could not write the PDF: ") + cairo_status_to_string(status));
  taken_ += bytes_.size();
  return std::exchange(bytes_, {});
}

}  // namespace seamline
