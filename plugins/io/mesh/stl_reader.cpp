#include <seamline/geometry/base/text.hpp>
#include "common/point_set.h"
#include "io/import/load.h"
#include "io/mesh/readers.h"
#include "io/mesh/rows.h"
#include "io/mesh/text.h"

namespace seamline {
namespace {

constexpr std::size_t header_bytes = 84;
constexpr std::size_t facet_bytes = 50;

/// How many facets a binary file has. Programs that stream their output leave its count at 0.
std::size_t count_facets(std::string_view bytes, const std::string& path,
                         std::vector<std::string>& warnings) {
  if (bytes.size() < header_bytes)
    throw Refused(byte_place(path, bytes.size()) +
                  ": the file is cut short within the header of a binary STL");
  const std::size_t claimed = load<std::uint32_t>(bytes, 80);
  const std::size_t present = (bytes.size() - header_bytes) / facet_bytes;
  if (claimed > present) {
    throw Refused(fmt::format("{}: the file is cut short: its header announces {}, but it holds {}",
                              byte_place(path, bytes.size()), counted(claimed, "triangle"), present));
  }
  const std::string_view tail = bytes.substr(header_bytes + claimed * facet_bytes);
  if (tail.find_first_not_of(std::string_view("\0 \r\n\x1A", 5)) == std::string_view::npos) return claimed;
  const std::string place = byte_place(path, bytes.size() - tail.size());
  if (tail.size() % facet_bytes != 0) {
    warnings.push_back(
        fmt::format("{}: passed over {} after the last triangle", place, counted(tail.size(), "byte")));
    return claimed;
  }
  warnings.push_back(fmt::format("{}: read all {}, although the header announces {}", place,
                                 counted(present, "triangle"), claimed));
  return present;
}

/// Two customs put five bits per channel in a facet's spare word: Materialise's, and VisCAM's.
void read_colours(std::string_view bytes, PolygonMesh& mesh) {
  const std::size_t tag = bytes.substr(0, 76).find("COLOR=");
  const bool materialise = tag != std::string_view::npos;
  Colour plain = white;
  for (int k = 0; k < 3 && materialise; ++k) plain[k] = load<std::uint8_t>(bytes, tag + 6 + k) / 255.0;
  std::vector<Colour> colours(materialise ? mesh.ends.size() : 0, plain);
  for (std::size_t f = 0; f < mesh.ends.size(); ++f) {
    const auto word = load<std::uint16_t>(bytes, header_bytes + f * facet_bytes + 48);
    if (materialise ? word >= 0x8000 || word == 0 : word < 0x8000) continue;
    colours.resize(mesh.ends.size(), plain);
    for (int k = 0; k < 3; ++k) colours[f][materialise ? k : 2 - k] = (word >> 5 * k & 31) / 31.0;
  }
  spread_colours(mesh, {}, colours);
}

class TextParser {
 public:
  TextParser(std::string bytes, const std::string& path)
      : text_(std::move(bytes), path, "STL"), words_(text_, text_.begin()) {}

  PolygonMesh run() {
    do {
      parse_solid();
    } while (words_.more());
    if (mesh_.groups.size() < 2) {
      mesh_.groups.clear();
      mesh_.face_groups.clear();
    }
    return std::move(mesh_);
  }

 private:
  void expect(const char* keyword) {
    if (!words_.take(keyword)) words_.refuse_instead_of(fmt::format("'{}'", keyword));
  }

  /// "endloop" is also written "end loop".
  bool take_end(std::string_view whole) {
    Words ahead = words_;
    if (!ahead.take(whole) && !(ahead.take("end") && ahead.take(whole.substr(3)))) return false;
    words_.skip(ahead.at() - words_.at());
    return true;
  }

  /// A name runs to the end of its line, unless the whole file is one line.
  std::string take_name() {
    std::vector<std::string> name;
    const auto goes_on = [&] {
      Words ahead = words_;
      return !(ahead.take("facet") && ahead.take("normal"));
    };
    while (words_.more_on_line() && goes_on()) words_.skip(name.emplace_back(word_at(words_.at())).size());
    return join(name, " ");
  }

  void parse_solid() {
    if (words_.more() && lower_case(word_at(words_.at())).starts_with("solid")) {
      words_.skip(5);
    } else if (!is_keyword(words_.at(), "facet")) {
      words_.refuse_instead_of("'solid'");
    }
    const std::string name = take_name();
    if (words_.take("color")) words_.skip_line();
    PointSet points;
    while (words_.take("facet")) parse_facet(points);
    if (!take_end("endsolid")) words_.refuse_instead_of("'facet' or 'endsolid'");
    take_name();
    if (points.points().empty()) return;
    mesh_.positions.insert(mesh_.positions.end(), points.points().begin(), points.points().end());
    mesh_.face_groups.resize(mesh_.ends.size(), static_cast<Index>(mesh_.groups.size()));
    mesh_.groups.push_back(name);
  }

  void parse_facet(PointSet& points) {
    const auto at_loop = [&] {
      return is_keyword(words_.at(), "outer") || is_keyword(words_.at(), "outerloop");
    };
    if (words_.take("normal")) {  // The corners' order says the same, and normals are often 0 or NaN.
      for (int k = 0; k < 3 && words_.more() && !at_loop(); ++k) words_.skip(word_at(words_.at()).size());
    }
    if (!words_.take("outerloop")) {
      expect("outer");
      expect("loop");
    }
    for (int corner = 0; corner < 3 || words_.take("vertex"); ++corner) {
      if (corner < 3) expect("vertex");
      Vec3 point;
      for (double& coordinate : point) {
        if (!words_.more()) words_.refuse_instead_of("a coordinate");
        coordinate = words_.number();
      }
      mesh_.corners.push_back(static_cast<Index>(mesh_.positions.size()) + points.add(point));
    }
    for (const char* keyword : {"endloop", "endfacet"}) {
      if (!take_end(keyword)) words_.refuse_instead_of(fmt::format("'{}'", keyword));
    }
    mesh_.close_polygon();
  }

  const Text text_;
  Words words_;
  PolygonMesh mesh_;
};

}  // namespace

PolygonMesh parse_binary_stl(std::string_view bytes, const std::string& path) {
  PolygonMesh mesh;
  const std::size_t count = count_facets(bytes, path, mesh.warnings);
  check_counts(0, count, byte_place(path, 80));
  mesh.corners.reserve(3 * count);
  mesh.ends.reserve(count);
  PointSet points(count / 2);
  for (std::size_t f = 0; f < count; ++f) {
    for (std::size_t corner = 1; corner <= 3; ++corner) {  // The normal comes first.
      const std::size_t offset = header_bytes + f * facet_bytes + 12 * corner;
      Vec3 point;
      for (std::size_t k = 0; k < 3; ++k) {
        point[k] = load<float>(bytes, offset + 4 * k);
        if (!is_coordinate(point[k]))
          throw Refused(fmt::format("{}: triangle {}: a coordinate is not a finite number",
                                    byte_place(path, offset + 4 * k), f + 1));
      }
      mesh.corners.push_back(points.add(point));
    }
    mesh.close_polygon();
  }
  mesh.positions = std::move(points).take();
  read_colours(bytes, mesh);
  return mesh;
}

PolygonMesh parse_text_stl(std::string bytes, const std::string& path) {
  return TextParser(std::move(bytes), path).run();
}

}  // namespace seamline
