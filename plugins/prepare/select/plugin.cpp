// The node that chooses parts by their names.
#include <set>

#include "prepare/select/adapter.h"
#include "prepare/select/names.h"

namespace seamline {
namespace {

/// Without the other faces, and the vertices and lines that only those have.
Surface only_faces(const Surface& in, std::span<const Index> faces) {
  const auto triangles = in.triangles();
  std::vector<Index> rows(in.positions().size(), none);
  for (const Index face : faces) {
    for (const Index v : triangles[face]) rows[v] = 0;
  }
  Remesh mesh{.parents = {faces.begin(), faces.end()}};
  std::vector<Index> origins;
  for (Index v = 0; v < rows.size(); ++v) {
    if (rows[v] == none) continue;
    rows[v] = static_cast<Index>(origins.size());
    origins.push_back(v);
    mesh.positions.push_back(in.positions()[v]);
  }
  for (const Index face : faces)
    mesh.triangles.push_back({rows[triangles[face][0]], rows[triangles[face][1]], rows[triangles[face][2]]});
  Surface out = renumbered(in, mesh, origins);
  const auto old_lines = in.get(arrays::source_line);
  if (old_lines.empty()) return out;
  const auto numbers = out.get(arrays::source_vertex);
  const std::set<std::int64_t> left(numbers.begin(), numbers.end());
  std::vector<std::array<Index, 2>> lines;
  std::copy_if(old_lines.begin(), old_lines.end(), std::back_inserter(lines), [&](const auto& line) {
    return left.contains(current_number(in, line[0])) && left.contains(current_number(in, line[1]));
  });
  return out.with(arrays::source_line, std::move(lines));
}

/// ": 'hat', 'sword'": the outermost objects of which nothing is left, or else such materials.
std::string names_gone(const NamedParts& named, std::size_t faces, std::span<const Index> kept) {
  constexpr std::size_t most = 12;
  const auto parts = named.all();
  std::vector<std::array<bool, 2>> had(parts.size());  // Any face, and any that is kept.
  for (Index face = 0; face < faces; ++face) {
    const bool stays = std::binary_search(kept.begin(), kept.end(), face);
    for (const Index part : named.of_face(face)) {
      if (part != none) had[part] = {true, had[part][1] || stays};
    }
  }
  for (std::size_t part = parts.size(); part-- > 0;) {
    if (const Index parent = parts[part].parent; parent != none)
      had[parent] = {had[parent][0] || had[part][0], had[parent][1] || had[part][1]};
  }
  std::array<std::vector<std::string>, 2> gone;
  for (Index part = 0; part < parts.size(); ++part) {
    const Index parent = parts[part].parent;
    if (had[part][0] && !had[part][1] && (parent == none || had[parent][1]))
      gone[parts[part].kind == PartKind::material ? 1 : 0].push_back(in_quotes(parts[part].name));
  }
  std::vector<std::string> words;
  for (std::vector<std::string>& names : gone) {
    if (names.empty()) continue;
    const char* lead = &names == gone.data() ? "" : names.size() == 1 ? "the material " : "the materials ";
    const std::string more = names.size() > most ? fmt::format(" and {} more", names.size() - most) : "";
    names.resize(std::min(names.size(), most));
    words.push_back(lead + join(names, ", ") + more);
  }
  return words.empty() ? "" : ": " + join(words, ", with ");
}

class Select : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Keeps or drops objects, groups and materials by their names.\nAn object takes those below it along. "
        "'seamline inspect' lists the names. With neither keep nor drop, the mesh passes unchanged.");
    d.input("in", Stage::mesh, "The mesh, best straight from its reader.");
    d.text("keep", Declaration::optional,
           "Only these stay: names between commas, in which * stands for any text. Unset: all.")
        .list();
    d.text("drop", Declaration::optional, "These go, also from what keep names.").list();
    d.length("size", Declaration::optional,
             "The reader's size. If anything goes, the rest is scaled about the origin to have it.")
        .min("1e-9mm")
        .max("1e12mm");
    d.output(Stage::mesh);
  }

  Surface run(const Context& context) const override {
    Surface in = context.input();
    if (!context.has("keep") && !context.has("drop")) return in;
    const NamedParts named(in);
    const auto marks = [&](const char* key) {
      return context.has(key) ? parts_named(named.all(), context.text(key), fmt::format("--{}", key))
                              : std::vector<bool>();
    };
    const std::vector<bool> keep = marks("keep");
    const std::vector<bool> drop = marks("drop");
    const Mesh mesh{in.positions(), in.triangles()};
    std::vector<Index> kept;
    double area = 0;
    for (Index face = 0; face < mesh.triangles.size(); ++face) {
      const auto is_in = [&](const std::vector<bool>& set) {
        return std::ranges::any_of(named.of_face(face),
                                   [&](Index part) { return part < set.size() && set[part]; });
      };
      if ((context.has("keep") && !is_in(keep)) || is_in(drop)) continue;
      kept.push_back(face);
      area += mesh.area(face);
    }
    if (area == 0) {
      throw Refused(fmt::format("{} nothing of the model; 'seamline inspect' lists its names",
                                !context.has("drop")  ? "--keep leaves"
                                : context.has("keep") ? "--keep and --drop together leave"
                                                      : "--drop leaves"));
    }
    const std::size_t dropped = mesh.triangles.size() - kept.size();
    context.figure("dropped_faces", static_cast<double>(dropped));
    if (dropped == 0) {
      context.note("the names leave out nothing");
      return in;
    }
    context.note(fmt::format("left out {} of {}{}", dropped, counted(mesh.triangles.size(), "face"),
                             names_gone(named, mesh.triangles.size(), kept)));
    Surface out = only_faces(in, kept);
    return context.has("size") ? resized(out, context) : out;
  }

 private:
  static Surface resized(const Surface& surface, const Context& context) {
    const Vec3 size = Mesh{surface.positions(), surface.triangles()}.bounds().size();
    const double factor = context.number("size") / std::max({size[0], size[1], size[2]});
    context.figure("scale", factor);
    std::vector<Vec3> positions;
    for (const Vec3& position : surface.positions()) positions.push_back(factor * position);
    context.note("what is kept is " + size_words({positions, surface.triangles()}));
    return surface.with(arrays::position, std::move(positions));
  }
};

SEAMLINE_NODE(Select, "prepare.select");

}  // namespace
}  // namespace seamline
