// Geomview's Object File Format.
#include <seamline/geometry/base/text.hpp>
#include "io/mesh/readers.h"
#include "io/mesh/rows.h"
#include "io/mesh/text.h"

namespace seamline {
namespace {

class OffParser {
 public:
  OffParser(std::string bytes, const std::string& path, bool verbatim)
      : text_(std::move(bytes), path, "OFF"), words_(text_, text_.begin()), verbatim_(verbatim) {}

  PolygonMesh run() {
    parse_keyword();
    const std::uint64_t vertices = next_count("the number of vertices");
    const std::uint64_t faces = next_count("the number of faces");
    check_counts(vertices, faces, text_.place(words_.at()));
    if (words_.more_on_line()) words_.count("the number of edges");
    for (std::uint64_t v = 0; v < vertices; ++v) {
      if (!words_.more()) words_.refuse_instead_of(fmt::format("vertex {} of {}", v + 1, vertices));
      parse_vertex();
    }
    for (std::uint64_t f = 0; f < faces; ++f) {
      if (!words_.more()) words_.refuse_instead_of(fmt::format("face {} of {}", f + 1, faces));
      parse_face();
    }
    if (words_.more())
      mesh_.warnings.push_back(fmt::format("{}: passed over what follows the {} that the header announces",
                                           text_.place(words_.at()), counted(faces, "face")));
    if (!vertex_colours_.empty()) vertex_colours_.resize(vertices, no_colour);
    if (!face_colours_.empty()) face_colours_.resize(faces, no_colour);
    normalise(vertex_colours_);
    normalise(face_colours_);
    spread_colours(mesh_, vertex_colours_, face_colours_);
    spread_uv(mesh_, uv_);
    if (!mesh_.normals.empty()) mesh_.normal_rows = mesh_.corners;
    return std::move(mesh_);
  }

 private:
  /// It is optional, and the counts may follow it without a blank.
  void parse_keyword() {
    if (!words_.more() || is_digit(*words_.at())) return;
    const std::string word = lower_case(word_at(words_.at()));
    const std::size_t letters = word.find("off");
    if (letters == std::string::npos || word.find_first_not_of("stcn") != letters)
      words_.refuse_instead_of("'OFF'");
    has_uv_ = word.starts_with("st");
    has_normals_ = word.find('n') < letters;
    words_.skip(letters + 3);
    if (words_.take("binary")) words_.refuse("binary OFF cannot be read; save it as text");
  }

  std::uint64_t next_count(const char* what) {
    if (!words_.more()) words_.refuse_instead_of(what);
    return words_.count(what);
  }

  void read_rest_of_line() {
    numbers_.clear();
    while (words_.more_on_line()) numbers_.push_back(words_.number());
  }

  static void add_colour(std::span<const double> numbers, std::size_t row, std::vector<Colour>& colours) {
    if (numbers.size() != 3 && numbers.size() != 4)
      return;  // One number refers to a palette outside the file.
    colours.resize(row + 1, no_colour);
    std::copy(numbers.begin(), numbers.end(), colours.back().begin());
  }

  void parse_vertex() {
    read_rest_of_line();
    const std::size_t leading = has_normals_ ? 6 : 3;
    const std::size_t needed = leading + (has_uv_ ? 2 : 0);
    if (numbers_.size() < needed)
      words_.refuse(fmt::format("a vertex needs {} numbers, but this has {}", needed, numbers_.size()));
    add_colour(std::span(numbers_).subspan(leading, numbers_.size() - needed), mesh_.positions.size(),
               vertex_colours_);
    if (has_normals_ && verbatim_) mesh_.normals.push_back({numbers_[3], numbers_[4], numbers_[5]});
    if (has_uv_) uv_.push_back({numbers_[numbers_.size() - 2], numbers_.back()});
    mesh_.positions.push_back({numbers_[0], numbers_[1], numbers_[2]});
  }

  void parse_face() {
    const std::uint64_t size = words_.count("the number of a face's vertices");
    for (std::uint64_t k = 0; k < size; ++k) {
      if (!words_.more_on_line())
        words_.refuse(fmt::format("the face announces {} vertices, but has {}", size, k));
      const std::uint64_t vertex = words_.count("a vertex index");
      if (vertex >= mesh_.positions.size())
        words_.refuse(index_fault(static_cast<double>(vertex), mesh_.positions.size()));
      mesh_.corners.push_back(static_cast<Index>(vertex));
    }
    read_rest_of_line();
    add_colour(numbers_, mesh_.ends.size(), face_colours_);
    mesh_.close_polygon();
  }

  const Text text_;
  Words words_;
  bool verbatim_;
  bool has_normals_ = false;
  bool has_uv_ = false;
  std::vector<double> numbers_;
  std::vector<Colour> vertex_colours_;
  std::vector<Colour> face_colours_;
  std::vector<Vec2> uv_;
  PolygonMesh mesh_;
};

}  // namespace

PolygonMesh parse_off(std::string bytes, const std::string& path, bool verbatim) {
  return OffParser(std::move(bytes), path, verbatim).run();
}

}  // namespace seamline
