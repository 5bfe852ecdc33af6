// Wavefront OBJ, parsed in chunks of whole lines on all threads.
#include <map>
#include <numeric>
#include <utility>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/text.hpp>
#include "io/mesh/mtl_reader.h"
#include "io/mesh/readers.h"
#include "io/mesh/rows.h"
#include "io/mesh/text.h"

namespace seamline {
namespace {

constexpr std::size_t chunk_bytes = 1 << 17;

struct Counts {
  std::size_t vertices = 0;
  std::size_t uv = 0;
  std::size_t faces = 0;
  std::size_t normals = 0;
};

/// Faults that cost no face, so that they are only warned of.
enum Flaw { unknown_statement, bad_uv, bad_uv_index, bad_line, bad_colour, bad_normal, flaw_count };

struct Sightings {
  const char* first = nullptr;
  std::size_t count = 0;

  void add(const char* at) { first = count++ == 0 ? at : first; }
};

/// A statement that holds for the faces from `face` on.
struct Setting {
  enum Kind { library, material, object, group, smoothing } kind;
  std::size_t face;
  std::string_view name;
};

/// As in Setting::Kind.
constexpr std::array<std::string_view, 5> setting_words{"mtllib", "usemtl", "o", "g", "s"};

struct Chunk {
  const char* begin;
  const char* end;
  Counts own;
  Counts before;
  std::vector<Index> corners;
  std::vector<Index> uv_indices;   ///< Per corner, if the file has texture coordinates.
  std::vector<Index> normal_rows;  ///< Likewise.
  std::vector<Index> sizes;
  std::vector<Colour> colours;  ///< Per vertex, or empty.
  std::vector<std::array<Index, 2>> lines;
  std::vector<Setting> settings;
  std::array<Sightings, flaw_count> flaws;
};

/// An index as it is written.
struct Reference {
  std::uint64_t number = 0;
  bool backwards = false;
  bool given = false;

  /// From 0, or `none` if it is out of range.
  Index resolve(std::size_t before, std::size_t all) const {
    if (number == 0 || number > (backwards ? before : all)) return none;
    return static_cast<Index>(backwards ? before - number : number - 1);
  }
};

Reference reference_at(const char*& at) {
  Reference reference{0, *at == '-'};
  if (reference.backwards || *at == '+') ++at;
  reference.given = is_digit(*at);
  for (; is_digit(*at); ++at)
    reference.number = std::min<std::uint64_t>(10 * reference.number + (*at - '0'), none);
  return reference;
}

/// Reads "v", "v/vt", "v//vn" or "v/vt/vn". The first is not given if the word is none of them.
std::array<Reference, 3> corner_at(const char*& at) {
  std::array<Reference, 3> all{reference_at(at)};
  if (*at == '/') {
    all[1] = reference_at(++at);
    while (*at == '/') all[2] = reference_at(++at);
  }
  all[0].given &= ends_word(*at);
  return all;
}

class ObjParser {
 public:
  ObjParser(std::string bytes, const std::string& path, bool verbatim)
      : text_(std::move(bytes), path, "OBJ"), verbatim_(verbatim) {
    for (const char* at = text_.begin(); at < text_.end(); at = chunks_.back().end)
      chunks_.push_back({at, text_.next_line(at + std::min<std::size_t>(chunk_bytes, text_.end() - at - 1))});
  }

  PolygonMesh run() {
    // Counting first lets each chunk resolve its indices and put its vertices in place.
    parallel_for(chunks_.size(), [&](std::size_t c) { count(chunks_[c]); });
    for (Chunk& chunk : chunks_) {
      chunk.before = all_;
      all_ = {all_.vertices + chunk.own.vertices, all_.uv + chunk.own.uv, all_.faces + chunk.own.faces,
              all_.normals + chunk.own.normals};
    }
    if (all_.vertices == 0 && all_.faces == 0)
      text_.refuse(text_.begin(), "there is no OBJ mesh in this file");
    check_counts(std::max({all_.vertices, all_.uv, all_.normals}), all_.faces, text_.path());
    mesh_.positions.resize(all_.vertices);
    uv_.resize(all_.uv);
    mesh_.normals.resize(all_.normals);
    parallel_for(chunks_.size(), [&](std::size_t c) { parse(chunks_[c]); });
    gather_faces();
    gather_colours();
    warn_of_flaws();
    apply_settings();
    return std::move(mesh_);
  }

 private:
  /// visit(at) returns how far it has read.
  template <class Visit>
  void each_statement(const Chunk& chunk, const Visit& visit) const {
    for (const char* line = chunk.begin; line < chunk.end;) line = text_.next_line(visit(skip_blanks(line)));
  }

  void count(Chunk& chunk) const {
    each_statement(chunk, [&](const char* at) {
      chunk.own.vertices += is_keyword(at, "v") ? 1 : 0;
      chunk.own.uv += is_keyword(at, "vt") ? 1 : 0;
      chunk.own.faces += is_keyword(at, "f") ? 1 : 0;
      chunk.own.normals += verbatim_ && is_keyword(at, "vn") ? 1 : 0;
      return at;
    });
  }

  void parse(Chunk& chunk) {
    Counts seen = chunk.before;
    chunk.corners.reserve(3 * chunk.own.faces);
    chunk.sizes.reserve(chunk.own.faces);
    each_statement(chunk, [&](const char* at) {
      if (is_keyword(at, "v")) return parse_vertex(at + 1, seen.vertices++, chunk);
      if (is_keyword(at, "f")) return parse_face(at + 1, seen, chunk);
      if (is_keyword(at, "vt")) return parse_point(at + 2, uv_[seen.uv++], chunk.flaws[bad_uv]);
      if (verbatim_ && is_keyword(at, "vn"))
        return parse_point(at + 2, mesh_.normals[seen.normals++], chunk.flaws[bad_normal]);
      if (is_keyword(at, "l")) return parse_line(at + 1, seen, chunk);
      if (!ends_statement(*at) && !is_keyword(at, "vn")) parse_other(at, chunk);
      return at;
    });
  }

  const char* parse_vertex(const char* at, std::size_t vertex, Chunk& chunk) {
    std::array<double, 8> numbers{0, 0, 0, 0, 0, 0, unset};
    std::size_t count = 0;
    for (; !ends_statement(*(at = skip_blanks(at))); ++count) {
      // Only NaN passes: another word is more likely a statement that has lost its line end.
      const bool is_nan = count >= 3 && is_keyword(*at == '-' ? at + 1 : at, "nan");
      if (is_nan) chunk.flaws[bad_colour].add(at);
      numbers[std::min<std::size_t>(count, 7)] =
          is_nan ? text_.try_number(at).value_or(unset) : text_.number(at);
    }
    if (count < 3) text_.refuse(at, fmt::format("a vertex needs three coordinates, but this has {}", count));
    mesh_.positions[vertex] = {numbers[0], numbers[1], numbers[2]};
    if (count == 6 || count == 7) {
      chunk.colours.resize(chunk.own.vertices, no_colour);
      chunk.colours[vertex - chunk.before.vertices] = {numbers[3], numbers[4], numbers[5], numbers[6]};
    }
    return at;
  }

  const char* parse_point(const char* at, std::span<double> point, Sightings& flaws) const {
    for (std::size_t k = 0; k < point.size() && !ends_statement(*(at = skip_blanks(at))); ++k) {
      const char* start = at;
      const std::optional<double> number = text_.try_number(at);
      if (!number) flaws.add(start);
      point[k] = number.value_or(0);
    }
    return at;
  }

  [[noreturn]] void refuse_corner(const char* start, const Reference& vertex, const Counts& seen) const {
    const std::string_view word = word_at(start);
    if (!vertex.given) text_.refuse(start, fmt::format("{} is not a vertex index", in_quotes(word)));
    if (vertex.number == 0) text_.refuse(start, "the face has the vertex index 0, but OBJ counts from 1");
    text_.refuse(start,
                 fmt::format("the face has the vertex index {}, but there are only {}{}",
                             in_quotes(word.substr(0, word.find('/'))),
                             counted(vertex.backwards ? seen.vertices : all_.vertices, "vertex", "vertices"),
                             vertex.backwards ? " before it" : ""));
  }

  const char* parse_face(const char* at, const Counts& seen, Chunk& chunk) const {
    Index count = 0;
    for (; !ends_statement(*(at = skip_blanks(at))); ++count) {
      const char* start = at;
      const auto [vertex, uv, normal] = corner_at(at);
      chunk.corners.push_back(vertex.resolve(seen.vertices, all_.vertices));
      if (!vertex.given || chunk.corners.back() == none) refuse_corner(start, vertex, seen);
      if (all_.normals > 0) {
        chunk.normal_rows.push_back(normal.resolve(seen.normals, all_.normals));
        if (normal.number != 0 && chunk.normal_rows.back() == none) chunk.flaws[bad_normal].add(start);
      }
      if (all_.uv == 0) continue;
      chunk.uv_indices.push_back(uv.resolve(seen.uv, all_.uv));
      if (uv.number != 0 && chunk.uv_indices.back() == none) chunk.flaws[bad_uv_index].add(start);
    }
    // Some programs write an edge as a face. At the end of a file it is more likely one that is cut short.
    if (count < 2 || (count == 2 && text_.next_line(at) == text_.end()))
      text_.refuse(at, fmt::format("a face needs at least three vertices, but this has {}", count));
    chunk.sizes.push_back(count);
    return at;
  }

  const char* parse_line(const char* at, const Counts& seen, Chunk& chunk) const {
    for (Index last = none; !ends_statement(*(at = skip_blanks(at)));) {
      const char* start = at;
      const Reference vertex = corner_at(at)[0];
      const Index next = vertex.given ? vertex.resolve(seen.vertices, all_.vertices) : none;
      if (next == none) {
        chunk.flaws[bad_line].add(start);
        break;
      }
      if (last != none && last != next) chunk.lines.push_back({last, next});
      last = next;
    }
    return at;
  }

  static void parse_other(const char* at, Chunk& chunk) {
    for (std::size_t k = 0; k < setting_words.size(); ++k) {
      if (!is_keyword(at, setting_words[k])) continue;
      chunk.settings.push_back({static_cast<Setting::Kind>(k), chunk.before.faces + chunk.sizes.size(),
                                name_at(at + setting_words[k].size())});
      return;
    }
    constexpr std::array<std::string_view, 5> without_surface{"vp", "p", "mg", "usemap", "maplib"};
    const auto matches = [&](std::string_view keyword) { return is_keyword(at, keyword); };
    if (std::none_of(without_surface.begin(), without_surface.end(), matches))
      chunk.flaws[unknown_statement].add(at);
  }

  void gather_faces() {
    std::vector<std::size_t> first{0};
    bool mapped = false;
    for (const Chunk& chunk : chunks_) {
      first.push_back(first.back() + chunk.corners.size());
      mapped |=
          std::any_of(chunk.uv_indices.begin(), chunk.uv_indices.end(), [](Index i) { return i != none; });
      mesh_.normal_rows.insert(mesh_.normal_rows.end(), chunk.normal_rows.begin(), chunk.normal_rows.end());
      mesh_.lines.insert(mesh_.lines.end(), chunk.lines.begin(), chunk.lines.end());
    }
    check_counts(0, first.back() / 3, text_.path());
    mesh_.corners.resize(first.back());
    mesh_.ends.resize(all_.faces);
    if (mapped) mesh_.uv.resize(first.back());
    parallel_for(chunks_.size(), [&](std::size_t c) {
      const Chunk& chunk = chunks_[c];
      std::copy(chunk.corners.begin(), chunk.corners.end(), mesh_.corners.data() + first[c]);
      std::inclusive_scan(chunk.sizes.begin(), chunk.sizes.end(), mesh_.ends.data() + chunk.before.faces,
                          std::plus(), static_cast<Index>(first[c]));
      for (std::size_t i = 0; i < chunk.uv_indices.size(); ++i) {
        if (chunk.uv_indices[i] != none) mesh_.uv[first[c] + i] = uv_[chunk.uv_indices[i]];
      }
    });
  }

  void gather_colours() {
    std::vector<Colour> colours;
    for (const Chunk& chunk : chunks_) {
      if (chunk.colours.empty()) continue;
      colours.resize(all_.vertices, no_colour);
      std::copy(chunk.colours.begin(), chunk.colours.end(), &colours[chunk.before.vertices]);
    }
    normalise(colours);
    spread_colours(mesh_, colours, {});
  }

  void warn_of_flaws() {
    constexpr std::array<const char*, flaw_count> messages{
        "passed over the unknown statement {}",
        "took 0 for the texture coordinate {}, which is not a finite number",
        "took (0, 0) for the corner {}, whose texture coordinates do not exist",
        "ended a line at {}, which is no vertex",
        "passed over {} after a vertex, which is not a finite number",
        "found no proper normal at {}"};
    for (int flaw = 0; flaw < flaw_count; ++flaw) {
      Sightings all;
      for (const Chunk& chunk : chunks_) {
        if (all.count == 0) all.first = chunk.flaws[flaw].first;
        all.count += chunk.flaws[flaw].count;
      }
      if (all.count == 0) continue;
      mesh_.warnings.push_back(
          fmt::format("{}: {} ({} in all)", text_.place(all.first),
                      fmt::format(fmt::runtime(messages[flaw]), in_quotes(word_at(all.first))), all.count));
    }
  }

  /// Materials and groups are numbered as their first faces come.
  void apply_settings() {
    std::vector<std::string> libraries;
    std::map<std::string, Index> materials;
    std::map<std::string, Index> groups;
    std::optional<std::string> material;
    std::string object;
    std::string group;
    ObjectTree tree(mesh_);
    std::size_t done = 0;
    const auto hold_until = [&](std::size_t face) {
      if (face == done) return;
      if (material) {
        const auto [entry, fresh] = materials.emplace(*material, materials.size());
        if (fresh) mesh_.materials.push_back({*material});
        mesh_.face_materials.resize(done, none);
        mesh_.face_materials.resize(face, entry->second);
      }
      const std::string name = object.empty() || group.empty() ? object + group : object + "/" + group;
      if (!name.empty()) {
        const auto [entry, fresh] = groups.emplace(name, groups.size());
        if (fresh) mesh_.groups.push_back(name);
        mesh_.face_groups.resize(done, none);
        mesh_.face_groups.resize(face, entry->second);
      }
      tree.assign(done, face, tree.below(tree.below(none, object, PartKind::object), group, PartKind::group));
      done = face;
    };
    constexpr std::size_t longest_name = 1000;  // That of an object is repeated in each of its groups.
    for (const Chunk& chunk : chunks_) {
      for (const Setting& setting : chunk.settings) {
        hold_until(setting.face);
        const std::string name(setting.name.substr(0, longest_name));
        if (setting.kind == Setting::library && (libraries.empty() || libraries.back() != name))
          libraries.push_back(name);
        if (verbatim_ && setting.kind >= Setting::object)
          mesh_.statements.emplace_back(setting.face,
                                        fmt::format("{} {}", setting_words[setting.kind], name));
        if (setting.kind == Setting::material) material = name;
        if (setting.kind == Setting::object) object = name;
        if (setting.kind == Setting::group) group = name;
      }
    }
    hold_until(all_.faces);
    if (!groups.empty()) mesh_.face_groups.resize(all_.faces, none);
    load_materials(mesh_, libraries, text_.path());
  }

  const Text text_;
  bool verbatim_;
  std::vector<Chunk> chunks_;
  Counts all_;
  std::vector<Vec2> uv_;
  PolygonMesh mesh_;
};

}  // namespace

PolygonMesh parse_obj(std::string bytes, const std::string& path, bool verbatim) {
  return ObjParser(std::move(bytes), path, verbatim).run();
}

}  // namespace seamline
