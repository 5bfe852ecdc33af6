#include "io/mesh/obj_reader.h"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <cstring>
#include <utility>

#include "base/parallel.h"
#include "base/words.h"
#include "geometry/triangulation.h"

namespace seamline {
namespace {

constexpr std::size_t chunk_bytes = 1 << 17;
constexpr std::size_t max_faces = 20'000'000;
/// Fourth powers of lengths must not overflow.
constexpr double max_coordinate = 1e50;
/// Stands for a line end inside a continued statement: a blank to the parser, a line to the user.
constexpr char continued = '\v';

bool is_blank(char c) { return c == ' ' || c == '\t' || c == continued || c == '\f'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool ends_statement(char c) { return c == '\n' || c == '#'; }
bool ends_word(char c) { return is_blank(c) || ends_statement(c); }

// The text ends in a line end, so no scan needs another limit.
const char* skip_blanks(const char* at) {
  while (is_blank(*at)) ++at;
  return at;
}

std::string_view word_at(const char* at) {
  const char* end = at;
  while (!ends_word(*end)) ++end;
  return {at, end};
}

/// Whether the statement at `at` has this one-letter keyword, in either case.
bool is_statement(const char* at, char letter) { return (*at | 0x20) == letter && ends_word(at[1]); }

/// Only in statements with numbers: elsewhere a final backslash is more likely part of a Windows path.
void join_continued_lines(std::string& text) {
  std::size_t joined = std::string::npos;  // The last line end that was joined.
  for (std::size_t at = 0; (at = text.find('\\', at)) != std::string::npos; ++at) {
    const std::size_t end = skip_blanks(&text[at + 1]) - text.data();
    if (text[end] != '\n') continue;
    const std::size_t before = text.find_last_of("\n\v", at);
    const std::string_view line = std::string_view(text).substr(before + 1, at - before - 1);
    const std::string keyword = lower_case(word_at(skip_blanks(line.data())).substr(0, 3));
    const bool numeric =
        keyword == "v" || keyword == "vt" || keyword == "vn" || keyword == "f" || keyword == "l";
    const bool goes_on = before == joined && joined != std::string::npos;
    if ((!numeric && !goes_on) || line.find('#') != std::string_view::npos || end + 1 == text.size())
      continue;
    text[at] = ' ';
    text[joined = end] = continued;
  }
}

/// Whole lines, parsed on their own.
struct Chunk {
  const char* begin;
  const char* end;
  std::size_t vertex_count = 0;
  std::size_t face_count = 0;
  std::size_t first_vertex = 0;
  std::size_t first_face = 0;
  std::vector<Index> corners;
  std::vector<Index> sizes;
  std::vector<Triangle> triangles;
  std::vector<Index> source_faces;
  std::vector<Index> collapsed;   ///< Numbers of the faces with fewer than three different vertices.
  const char* unknown = nullptr;  ///< The first statement that is not understood.
  std::size_t unknown_count = 0;

  template <class Visit>
  void each_statement(const Visit& visit) const {
    for (const char* line = begin; line < end;) {
      const char* reached = visit(skip_blanks(line));
      line =
          (*reached == '\n' ? reached : static_cast<const char*>(std::memchr(reached, '\n', end - reached))) +
          1;
    }
  }
};

class Parser {
 public:
  Parser(std::string text, const std::string& path) : text_(std::move(text)), path_(path) {
    if (trimmed(text_).empty()) throw Refused(path_ + ": the file is empty");
    if (!text_.ends_with('\n')) text_ += '\n';
    if (const std::size_t zero = text_.find('\0'); zero != std::string::npos) {
      refuse(&text_[zero], "this is binary data, not OBJ text" + other_format());
    }
    join_continued_lines(text_);
    for (std::size_t at = 0; at < text_.size();) {
      const std::size_t end = text_.find('\n', std::min(at + chunk_bytes, text_.size() - 1)) + 1;
      chunks_.push_back({text_.data() + at, text_.data() + end});
      at = end;
    }
  }

  LoadedMesh run() {
    // Counting first lets each chunk resolve its indices and put its vertices in place.
    parallel_for(chunks_.size(), [&](std::size_t c) { count(chunks_[c]); });
    std::size_t vertices = 0;
    std::size_t faces = 0;
    for (Chunk& chunk : chunks_) {
      chunk.first_vertex = std::exchange(vertices, vertices + chunk.vertex_count);
      chunk.first_face = std::exchange(faces, faces + chunk.face_count);
    }
    if (faces == 0) refuse_faceless(vertices);
    if (faces > max_faces || vertices > 3 * max_faces) {
      throw Refused(fmt::format("{}: {} faces on {} vertices are beyond the limit of {} on {}", path_, faces,
                                vertices, max_faces, 3 * max_faces));
    }
    mesh_.positions.resize(vertices);
    parallel_for(chunks_.size(), [&](std::size_t c) { parse(chunks_[c]); });
    parallel_for(chunks_.size(), [&](std::size_t c) { split_polygons(chunks_[c]); });
    gather();
    return std::move(mesh_);
  }

 private:
  std::string place(const char* at) const {
    return fmt::format("{}:{}", path_, 1 + std::count_if(text_.data(), at, [](char c) {
                                         return c == '\n' || c == continued;
                                       }));
  }

  [[noreturn]] void refuse(const char* at, const std::string& why) const {
    throw Refused(place(at) + ": " + why);
  }

  std::string other_format() const {
    const std::string start = lower_case(trimmed(std::string_view(text_).substr(0, 200)));
    const std::string name = lower_case(path_);
    if (start.starts_with("<!doctype html") || start.starts_with("<html"))
      return "; it looks like a web page";
    if (start.starts_with("version https://git-lfs")) return "; it is a Git LFS pointer to the real file";
    if (start.starts_with("solid") || name.ends_with(".stl"))
      return "; it looks like STL, and only OBJ can be read";
    if (start.starts_with("ply")) return "; it looks like PLY, and only OBJ can be read";
    return name.ends_with(".obj") ? "" : "; only OBJ can be read";
  }

  [[noreturn]] void refuse_faceless(std::size_t vertices) const {
    if (vertices > 0)
      throw Refused(
          fmt::format("{}: it has {} but no faces", path_, counted(vertices, "vertex", "vertices")));
    refuse(text_.data(), "there is no OBJ mesh in this file" + other_format());
  }

  static void count(Chunk& chunk) {
    chunk.each_statement([&](const char* at) {
      chunk.vertex_count += is_statement(at, 'v') ? 1 : 0;
      chunk.face_count += is_statement(at, 'f') ? 1 : 0;
      return at;
    });
  }

  void parse(Chunk& chunk) {
    std::size_t vertex = chunk.first_vertex;
    chunk.corners.reserve(3 * chunk.face_count);
    chunk.sizes.reserve(chunk.face_count);
    chunk.each_statement([&](const char* at) {
      if (is_statement(at, 'v')) return parse_vertex(at + 1, mesh_.positions[vertex++]);
      if (is_statement(at, 'f')) return parse_face(at + 1, vertex, chunk);
      if (!ends_statement(*at) && !holds_no_surface(word_at(at)) && chunk.unknown_count++ == 0)
        chunk.unknown = at;
      return at;
    });
  }

  static bool holds_no_surface(std::string_view keyword) {
    constexpr std::array<std::string_view, 12> known{"vt", "vn", "vp",     "g",      "o",  "s",
                                                     "l",  "p",  "usemtl", "mtllib", "mg", "usemap"};
    return std::find(known.begin(), known.end(), lower_case(keyword)) != known.end();
  }

  const char* parse_coordinate(const char* at, double& value) const {
    const auto result = fast_float::from_chars(at, text_.data() + text_.size(), value);
    if (result.ec == std::errc() && ends_word(*result.ptr) && std::abs(value) <= max_coordinate)
      return result.ptr;
    std::string word(word_at(at));  // It may have a decimal comma, or a plus sign.
    std::replace(word.begin(), word.end(), ',', '.');
    const std::optional<double> number =
        word.ends_with('.') && !word_at(at).ends_with('.') ? std::nullopt : parse_number(word);
    if (!number) refuse(at, fmt::format("{} is not a finite number", in_quotes(word_at(at))));
    if (std::abs(*number) > max_coordinate)
      refuse(at, fmt::format("{} is beyond the limit of {}", in_quotes(word), max_coordinate));
    value = *number;
    return at + word.size();
  }

  const char* parse_vertex(const char* at, Vec3& position) const {
    std::size_t count = 0;
    double extra = 0;  // A weight or a colour.
    for (; !ends_statement(*(at = skip_blanks(at))); ++count)
      at = parse_coordinate(at, count < 3 ? position[count] : extra);
    if (count < 3) refuse(at, fmt::format("a vertex needs three coordinates, but this has {}", count));
    return at;
  }

  const char* parse_face(const char* at, std::size_t vertices_before, Chunk& chunk) const {
    Index count = 0;
    for (; !ends_statement(*(at = skip_blanks(at))); ++count) {
      const char* start = at;
      const bool backwards = *at == '-';
      if (backwards || *at == '+') ++at;
      std::uint64_t number = 0;
      const char* digits = at;
      for (; is_digit(*at); ++at) number = std::min<std::uint64_t>(10 * number + (*at - '0'), none);
      const bool numbered = at != digits;
      if (*at == '/') {
        while (is_digit(*at) || *at == '/' || *at == '-' || *at == '+') ++at;
      }
      if (!numbered || !ends_word(*at))
        refuse(start, fmt::format("{} is not a vertex index", in_quotes(word_at(start))));
      if (number == 0) refuse(start, "the face has the vertex index 0, but OBJ counts from 1");
      const std::size_t available = backwards ? vertices_before : mesh_.positions.size();
      if (number > available) {
        refuse(start, fmt::format("the face has the vertex index {}, but there are only {}{}",
                                  in_quotes(word_at(start).substr(0, word_at(start).find('/'))),
                                  counted(available, "vertex", "vertices"), backwards ? " before it" : ""));
      }
      chunk.corners.push_back(static_cast<Index>(backwards ? vertices_before - number : number - 1));
    }
    if (count < 3) refuse(at, fmt::format("a face needs at least three vertices, but this has {}", count));
    chunk.sizes.push_back(count);
    return at;
  }

  void split_polygons(Chunk& chunk) const {
    const auto repeats = [](const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; };
    std::vector<Triangle>& triangles = chunk.triangles;
    triangles.reserve(chunk.corners.size() - 2 * chunk.sizes.size());
    auto number = static_cast<Index>(chunk.first_face);
    Index* next = chunk.corners.data();
    for (const Index size : chunk.sizes) {
      Index* ring = std::exchange(next, next + size);
      std::size_t count = std::unique(ring, next) - ring;
      if (ring[0] == ring[count - 1]) --count;
      const std::size_t before = triangles.size();
      if (count == 3) triangles.push_back({ring[0], ring[1], ring[2]});
      if (count > 3) {
        std::vector<Vec3> points;
        for (std::size_t i = 0; i < count; ++i) points.push_back(mesh_.positions[ring[i]]);
        triangulate(points, triangles);
        for (std::size_t f = before; f < triangles.size(); ++f)
          triangles[f] = {ring[triangles[f][0]], ring[triangles[f][1]], ring[triangles[f][2]]};
        triangles.erase(
            std::remove_if(triangles.begin() + static_cast<std::ptrdiff_t>(before), triangles.end(), repeats),
            triangles.end());
      }
      chunk.source_faces.resize(triangles.size(), ++number);
      if (triangles.size() == before) chunk.collapsed.push_back(number);
    }
    chunk.corners = {};
  }

  void gather() {
    std::size_t total = 0;
    for (const Chunk& chunk : chunks_) total += chunk.triangles.size();
    mesh_.triangles.reserve(total);
    mesh_.source_faces.reserve(total);
    std::vector<Index> collapsed;
    const char* unknown = nullptr;
    std::size_t unknown_count = 0;
    for (const Chunk& chunk : chunks_) {
      mesh_.triangles.insert(mesh_.triangles.end(), chunk.triangles.begin(), chunk.triangles.end());
      mesh_.source_faces.insert(mesh_.source_faces.end(), chunk.source_faces.begin(),
                                chunk.source_faces.end());
      collapsed.insert(collapsed.end(), chunk.collapsed.begin(), chunk.collapsed.end());
      if (unknown == nullptr) unknown = chunk.unknown;
      unknown_count += chunk.unknown_count;
    }
    if (total == 0) throw Refused(path_ + ": no face has three different vertices");
    if (!collapsed.empty()) {
      mesh_.warnings.push_back(
          fmt::format("{}: left out {} without three different vertices; the first is face {}", path_,
                      counted(collapsed.size(), "face"), collapsed[0]));
    }
    if (unknown != nullptr) {
      mesh_.warnings.push_back(fmt::format("{}: passed over the unknown statement {} ({} in all)",
                                           place(unknown), in_quotes(word_at(unknown)),
                                           counted(unknown_count, "such line")));
    }
  }

  std::string text_;
  const std::string& path_;
  std::vector<Chunk> chunks_;
  LoadedMesh mesh_;
};

}  // namespace

LoadedMesh parse_obj(std::string text, const std::string& path) {
  return Parser(std::move(text), path).run();
}

}  // namespace seamline
