#include "io/print/svg.h"

#include "common/base64.h"

#include <fmt/format.h>

namespace seamline {
namespace {

/// Text is set at this size and then scaled, because renderers round or enlarge fonts of a few units.
constexpr double nominal_size = 100;
/// Spaces after each image. libxml2 gives up after 10 MB unless a stretch of text lets it empty its buffer.
constexpr std::size_t image_padding = 8192;

std::string escaped(const std::string& letters) {
  std::string text;
  for (const char c : letters)
    text += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : std::string{c};
  return text;
}

/// Those of a stroke begin with `lead`.
std::string attributes(const Pen& pen, std::string_view lead = R"(fill="none")") {
  std::string colour = "#";
  for (const double share : pen.colour) colour += fmt::format("{:02x}", std::lround(255 * share));
  const std::string opacity =
      pen.opacity < 1 ? fmt::format(R"( {}-opacity="{}")", pen.width > 0 ? "stroke" : "fill", pen.opacity)
                      : "";
  if (pen.width == 0) return fmt::format(R"(fill="{}"{})", colour, opacity);
  return fmt::format(R"({} stroke="{}" stroke-width="{}"{})", lead, colour, decimal(pen.width), opacity);
}

std::string element(const Image& image, double height) {
  return fmt::format(
      R"(<image xmlns:xlink="http://www.w3.org/1999/xlink" x="{}" y="{}" width="{}" height="{}" )"
      "preserveAspectRatio=\"none\" xlink:href=\"data:image/jpeg;base64,{}\"/>\n",
      decimal(image.box.low[0]), decimal(height - image.box.high[1]), decimal(image.box.size()[0]),
      decimal(image.box.size()[1]), base64_of(image.jpeg));
}

std::string element(const Shape& shape, double height) {
  std::string data;
  for (const Line& line : shape.lines)
    data += (data.empty() ? "" : " ") + svg_path(line, shape.closed, height);
  return fmt::format("<path {} d=\"{}\"/>\n", attributes(shape.pen), data);
}

/// textLength holds the width in a viewer that has another font.
std::string element(const Text& text, double height) {
  if (!(text.width > 0)) return "";
  const double scale = text.size / nominal_size;
  std::string paint = attributes({text.colour});
  if (text.halo)
    paint += " " + attributes({halo_pen.colour, 2 * halo_pen.width / scale, halo_pen.opacity},
                              R"(paint-order="stroke")");
  return fmt::format(
      R"svg(<text transform="translate({} {}) rotate({}) scale({:.5g} {:.5g})" textLength="{}" )svg"
      "lengthAdjust=\"spacingAndGlyphs\" {}>{}</text>\n",
      decimal(text.origin[0]), decimal(height - text.origin[1]), decimal(turn(text.axis, {1, 0}) * 180 / pi),
      scale * text.squeeze, scale, decimal(text.width / (scale * text.squeeze)), paint,
      escaped(text.letters));
}

std::string clip_element(const std::string& name, const Box<2>& box, double height) {
  return fmt::format(R"(<clipPath id="{}-clip"><rect x="{}" y="{}" width="{}" height="{}"/></clipPath>)"
                     "\n",
                     name, decimal(box.low[0]), decimal(height - box.high[1]), decimal(box.size()[0]),
                     decimal(box.size()[1]));
}

}  // namespace

std::string print_svg(const Picture& picture) {
  std::string svg = svg_header(picture.size);
  for (const Group& group : picture.groups) {
    std::string body;
    for (const Image& image : group.images)
      body += element(image, picture.size[1]) + std::string(image_padding, ' ') + "\n";
    for (const Shape& shape : group.shapes) body += element(shape, picture.size[1]);
    for (const Text& text : group.texts) body += element(text, picture.size[1]);
    if (body.empty()) continue;
    const std::string font =
        fmt::format(R"( font-family="DejaVu Sans, Verdana, sans-serif" font-size="{}")", nominal_size);
    if (group.clip) svg += clip_element(group.name, *group.clip, picture.size[1]);
    const std::string clip = group.clip ? fmt::format(" clip-path=\"url(#{}-clip)\"", group.name) : "";
    svg += fmt::format("<g id=\"{}\" stroke-linejoin=\"round\"{}{}>\n{}</g>\n", group.name,
                       group.texts.empty() ? "" : font, clip, body);
  }
  return svg + "</svg>\n";
}

}  // namespace seamline
