// The node that closes holes.
#include <map>

#include "common/places.h"
#include "prepare/select/adapter.h"
#include "prepare/select/fill.h"

namespace seamline {
namespace {

/// The face whose looks a cap takes: of the material and group that have most of the rim, that with the
/// longest side on it. One colour keeps a flat base in one piece.
Index neighbour_of(const Surface& surface, const Opening& opening) {
  const Mesh mesh = mesh_of(surface);
  const auto materials = surface.get(arrays::source_material);
  const auto groups = surface.get(arrays::source_group);
  const auto kind = [&](Index side) {
    return std::pair{materials.empty() ? none : materials[side / 3],
                     groups.empty() ? none : groups[side / 3]};
  };
  std::map<std::pair<Index, Index>, double> lengths;
  for (const Index side : opening.sides) lengths[kind(side)] += mesh.length(side);
  const auto rank = [&](Index side) { return std::pair{lengths[kind(side)], mesh.length(side)}; };
  return *std::ranges::max_element(opening.sides, {}, rank) / 3;
}

Surface with_caps(const Surface& in, const Filled& filled) {
  const auto triangles = in.triangles();
  Remesh mesh{{in.positions().begin(), in.positions().end()}, {triangles.begin(), triangles.end()}};
  std::vector<Index> origins(mesh.positions.size());
  std::iota(origins.begin(), origins.end(), 0);
  for (Index face = 0; face < triangles.size(); ++face) {
    mesh.parents.push_back(face);
    mesh.weights.insert(mesh.weights.end(), {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
  }
  for (const Opening& opening : filled.openings) {
    if (opening.faces.empty()) continue;
    mesh.triangles.insert(mesh.triangles.end(), opening.faces.begin(), opening.faces.end());
    mesh.parents.resize(mesh.triangles.size(), neighbour_of(in, opening));
    for (const Triangle& t : opening.faces) {
      if (std::ranges::max(t) >= mesh.positions.size()) mesh.positions = filled.positions;
    }
  }
  mesh.weights.resize(3 * mesh.triangles.size(), {1.0 / 3, 1.0 / 3, 1.0 / 3});
  origins.resize(mesh.positions.size(), none);
  return renumbered(in, mesh, origins);
}

/// Rounded up, so that it serves as a value of the flag.
double width_shown(double width) {
  const double step = std::pow(10, std::floor(std::log10(width)) - 2);
  return width > 0 ? step * std::ceil(width / step - 1e-6) : 0;
}

/// Returns how many are closed.
std::size_t report_openings(const Surface& in, std::span<const Opening> openings, const Context& context) {
  const PartNames names(in);
  const auto words = [&](const Opening& opening) {
    return fmt::format("{:g} mm wide, in {} at {}", width_shown(opening.width),
                       names.words(opening.sides[0] / 3), place_words(opening.at));
  };
  std::map<Opening::Fate, std::vector<const Opening*>> by_fate;
  Findings spots;
  std::size_t faces = 0;
  for (const Opening& opening : openings) {
    by_fate[opening.fate].push_back(&opening);
    faces += opening.faces.size();
    if (opening.fate == Opening::closed)
      spots.add([&] { return Spot{opening.at, face_number(in, opening.sides[0] / 3)}; });
  }
  for (auto& [fate, all] : by_fate) std::ranges::stable_sort(all, {}, &Opening::width);
  report_findings(context, "closed_holes", spots);
  const auto summary = [&](Opening::Fate fate, const char* thing, bool widest) {
    const auto& all = by_fate[fate];
    return fmt::format("{}{} {}", counted(all.size(), thing),
                       all.size() == 1 ? ","
                       : widest        ? ", the widest"
                                       : ", the narrowest",
                       words(*(widest ? all.back() : all.front())));
  };
  const auto tell = [&](const std::string& message) {
    faces > 0 ? context.note(message) : context.warn(message);
  };
  if (faces > 0)
    context.note(
        fmt::format("closed {}, with {}", summary(Opening::closed, "hole", true), counted(faces, "face")));
  if (!by_fate[Opening::too_wide].empty())
    tell("--fill-holes leaves open " + summary(Opening::too_wide, "wider hole", false));
  if (!by_fate[Opening::outline].empty())
    tell("--fill-holes would double lone sheets, so it leaves open " +
         summary(Opening::outline, "outline", true));
  if (!by_fate[Opening::resting].empty())
    context.note("other faces already cover " + summary(Opening::resting, "rim", true));
  std::vector<std::string> blocked;
  for (const Opening* opening : by_fate[Opening::blocked]) {
    blocked.push_back(
        fmt::format("a hole stays open, {}: no faces were found for it that cross nothing; --drop or --trim "
                    "can clear the way",
                    words(*opening)));
  }
  warn_of(context, blocked);
  if (openings.empty()) context.note("there is no hole to close");
  return spots.count;
}

class Fill : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Closes holes up to a width, with few faces that cross nothing.\nA flat rim gets a flat cap, and "
        "rims "
        "within each other in one plane get a ring. The outline of a lone sheet stays open. Without a width, "
        "the mesh passes unchanged.");
    d.input("in", Stage::mesh, "The mesh. It is mended first, if it has not been.");
    d.length("width", Declaration::optional,
             "The widest hole to close, by the longest side of the smallest box around its rim.")
        .min("0mm");
    d.output(Stage::mesh);
  }

  Surface run(const Context& context) const override {
    Surface in = context.input();
    if (!context.has("width") || context.number("width") == 0) return in;
    if (in.get(arrays::mended).empty()) in = relayed(context.call("prepare.mend", {{"in", in}}), context);
    std::vector<HalfSpace> cuts;
    for (const auto& [axis, place] : in.get(trim_planes)) cuts.push_back({static_cast<int>(axis), 1, place});
    const Filled filled = fill_openings(mesh_of(in), {context.number("width"), cuts});
    return report_openings(in, filled.openings, context) > 0 ? with_caps(in, filled) : in;
  }
};

SEAMLINE_NODE(Fill, "prepare.fill");

}  // namespace
}  // namespace seamline
