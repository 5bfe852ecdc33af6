#include <set>

#include "common/adapter.h"
#include "prepare/union/unite.h"

namespace seamline {
namespace {

constexpr const char* part_rules = "auto union separate";
enum class PartRule { automatic, forced, separate };

/// With `union`, over the diagonal: 0.1 mm on a model of 250 mm, which is the thickness of paper.
constexpr double wide_gap = 2.5e-4;

Surface carried(const Surface& in, Union result) {
  const Mesh mesh = mesh_of(in);
  std::vector<Index> numbers;
  for (const Index origin : result.origins) numbers.push_back(origin != none ? mesh.number(origin) : 0);
  std::vector<Index> faces;
  for (const Index parent : result.mesh.parents) faces.push_back(face_number(in, parent));
  Surface out = in.without(arrays::uv)
                    .without(arrays::source_seam)
                    .without(arrays::seam)
                    .remeshed(result.mesh)
                    .with(arrays::source_vertex, std::move(numbers))
                    .with(arrays::source_face, std::move(faces));
  if (!result.seam.empty()) out = out.with(arrays::seam, std::move(result.seam));
  if (!result.own_seam.empty()) out = out.with(arrays::source_seam, std::move(result.own_seam));
  if (!result.uv.empty()) out = out.with(arrays::source_uv, std::move(result.uv));
  if (!result.colour.empty()) out = out.with(arrays::source_colour, std::move(result.colour));
  if (result.glue_lines.empty()) return out;
  std::ranges::copy(in.get(arrays::glue_line), std::back_inserter(result.glue_lines));
  return out.with(arrays::glue_line, std::move(result.glue_lines));
}

Findings findings_at(const Surface& surface, std::span<const Index> faces) {
  Findings findings;
  const Mesh mesh = mesh_of(surface);
  for (const Index face : faces)
    findings.add([&] { return Spot{mesh.centre(face), face_number(surface, face)}; });
  return findings;
}

/// " (in 'Eye', 'Tooth')", or nothing if the faces are in no groups.
std::string groups_at(const Surface& surface, std::span<const Index> faces) {
  constexpr std::size_t most = 5;
  const auto groups = surface.get(arrays::source_group);
  const std::vector<std::string> names = names_in(surface.get(arrays::group_names));
  std::set<Index> found;
  for (const Index face : faces) {
    if (!groups.empty() && groups[face] != none) found.insert(groups[face]);
  }
  std::vector<std::string> listed;
  for (const Index group : found) listed.push_back(in_quotes(names[group]));
  if (listed.size() > most) {
    listed.resize(most);
    listed.emplace_back("...");
  }
  return listed.empty() ? "" : " (in " + join(listed, ", ") + ")";
}

void report(const Surface& in, const Union& result, const Context& context) {
  const auto figure = [&](const char* key, std::size_t count) {
    context.figure(key, static_cast<double>(count));
  };
  figure("parts_before", result.parts_before);
  figure("parts_after", result.parts_after);
  figure("glued_edges", result.glue_lines.size());
  context.figure("dropped_area_pct", 100 * result.hidden_share);
  const std::string crossing =
      report_findings(context, "crossed_faces", findings_at(in, result.crossing_faces));
  const std::string touching =
      report_findings(context, "touching_faces", findings_at(in, result.touching_faces));
  const std::string hidden = report_findings(context, "dropped_parts", findings_at(in, result.hidden_parts));
  if (!result.changed) return;
  if (!crossing.empty() || !touching.empty()) {
    const bool crosses = !crossing.empty();
    context.warn(
        fmt::format("{} {} others{}; joined them, and dropped the {:.3g}% of the area that lay inside "
                    "(--parts separate keeps the parts as they are)",
                    counted((crosses ? result.crossing_faces : result.touching_faces).size(), "face"),
                    crosses ? "cross" : "touch", crosses ? crossing : touching,

                    100 * result.hidden_share));
  }
  if (!hidden.empty()) {
    context.warn(fmt::format("dropped {} that other parts hide{}{}",
                             counted(result.hidden_parts.size(), "part"), groups_at(in, result.hidden_parts),
                             hidden));
  }
  if (!result.glue_lines.empty())
    context.note(fmt::format("sheets end on other faces at {}, and are to be glued on there",
                             counted(result.glue_lines.size(), "edge")));
}

class Unite : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Joins parts that cross or touch face to face into one outer skin, and drops what lies inside.\n"
        "A lone sheet is trimmed where it enters a body, and gets a glue line. Colours, textures, groups and "
        "seams "
        "carry over. A sound mesh passes unchanged.");
    d.input("in", Stage::mesh, "The mesh. It is mended first, if it has not been.");
    d.choice(
        "parts", part_rules, "auto",
        "auto joins them. union also bridges gaps as thin as paper, and empties open shells of what shows "
        "through their openings. separate passes the mesh on as it is.");
    d.output(Stage::mesh);
  }

  Surface run(const Context& context) const override {
    Surface in = context.input();
    const auto rule = chosen<PartRule>(context, "parts", part_rules);
    if (rule == PartRule::separate) return in;
    if (in.get(arrays::mended).empty()) in = relayed(context.call("prepare.mend", {{"in", in}}), context);
    UnionOptions options{.progress = [&](double share) { context.progress(share); }};
    if (rule == PartRule::forced) {
      options.gap = wide_gap;
      options.keep_visible = false;
    }
    Union result =
        unite({mesh_of(in), in.get(arrays::seam), in.get(arrays::source_seam), in.get(arrays::source_uv),
               in.get(arrays::source_colour), in.get(arrays::source_material), in.get(arrays::source_group)},
              options);
    report(in, result, context);
    return result.changed ? carried(in, std::move(result)) : in;
  }
};

SEAMLINE_NODE(Unite, "prepare.union");

}  // namespace
}  // namespace seamline
