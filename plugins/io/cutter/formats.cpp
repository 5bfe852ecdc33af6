#include "io/cutter/formats.h"

#include <fmt/format.h>

namespace seamline {
namespace {

struct Tool {
  const char* group;
  const char* colour;
  const char* layer;
  int colour_index;  ///< The same colour in DXF.
};

/// By Operation.
constexpr std::array<Tool, 4> tools{{{"mark", "#000000", "MARK", 7},
                                     {"mountain", "#0000FF", "MOUNTAIN", 5},
                                     {"valley", "#00FF00", "VALLEY", 3},
                                     {"cut", "#FF0000", "CUT", 1}}};

/// The width of lines in millimetres: wide enough to see on a screen.
constexpr double stroke_width = 0.1;

const Tool& tool_of(const Stroke& stroke) { return tools[static_cast<std::size_t>(stroke.operation)]; }

/// DXF consists of pairs of a group code and a value.
std::string tags(std::initializer_list<std::pair<int, std::string>> pairs) {
  std::string text;
  for (const auto& [code, value] : pairs) text += fmt::format("{:>3}\n{}\n", code, value);
  return text;
}

std::string point_tags(const Vec2& point) {
  return tags({{10, decimal(point[0])}, {20, decimal(point[1])}, {30, "0"}});
}

std::string section(const char* name, const std::string& body) {
  return tags({{0, "SECTION"}, {2, name}}) + body + tags({{0, "ENDSEC"}});
}

std::string table(const char* name, std::size_t count, const std::string& body) {
  return tags({{0, "TABLE"}, {2, name}, {70, std::to_string(count)}}) + body + tags({{0, "ENDTAB"}});
}

}  // namespace

std::string cutter_svg(const Job& job, double unit) {
  std::string text = svg_header(job.size, unit);
  for (const Tool& tool : tools) {
    std::string paths;
    for (const Stroke& stroke : job.strokes) {
      if (&tool_of(stroke) != &tool) continue;
      paths += fmt::format("<path fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" d=\"{}\"/>\n", tool.colour,
                           decimal(unit * stroke_width),
                           svg_path(stroke.points, stroke.closed, job.size[1], unit));
    }
    if (!paths.empty()) text += fmt::format("<g id=\"{}\">\n{}</g>\n", tool.group, paths);
  }
  return text + "</svg>\n";
}

std::string cutter_dxf(const Job& job) {
  const std::string header = tags({{9, "$ACADVER"}, {1, "AC1009"}, {9, "$EXTMIN"}}) + point_tags({0, 0}) +
                             tags({{9, "$EXTMAX"}}) + point_tags(job.size) +
                             tags({{9, "$MEASUREMENT"}, {70, "1"}});
  const std::string solid =
      tags({{0, "LTYPE"}, {2, "CONTINUOUS"}, {70, "0"}, {3, "Solid line"}, {72, "65"}, {73, "0"}, {40, "0"}});
  std::string layers;
  for (const Tool& tool : tools) {
    layers += tags({{0, "LAYER"},
                    {2, tool.layer},
                    {70, "0"},
                    {62, std::to_string(tool.colour_index)},
                    {6, "CONTINUOUS"}});
  }
  std::string entities;
  for (const Stroke& stroke : job.strokes) {
    const char* layer = tool_of(stroke).layer;
    entities += tags({{0, "POLYLINE"}, {8, layer}, {66, "1"}}) + point_tags({0, 0}) +
                tags({{70, stroke.closed ? "1" : "0"}});
    for (const Vec2& point : stroke.points) entities += tags({{0, "VERTEX"}, {8, layer}}) + point_tags(point);
    entities += tags({{0, "SEQEND"}, {8, layer}});
  }
  return section("HEADER", header) +
         section("TABLES", table("LTYPE", 1, solid) + table("LAYER", tools.size(), layers)) +
         section("ENTITIES", entities) + tags({{0, "EOF"}});
}

}  // namespace seamline
