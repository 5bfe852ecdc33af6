// The node behind 'seamline inspect'.
#include <set>

#include "common/places.h"
#include "measure/clashes.h"
#include "measure/part_list.h"
#include "measure/survey.h"

namespace seamline {
namespace {

/// Of the longest side: the thickness of paper on a model of 250 mm. A file's own size says little.
constexpr double inspected_depth_share = 4e-4;

class MeasureMesh : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help("Reports a mesh's size, topology, defects and named parts, as 'seamline inspect' shows them.");
    d.input("in", Stage::mesh, "The mesh.");
    d.input("mended", Stage::mesh, "The same after prepare.mend, to give its topology too.",
            SL_PORT_OPTIONAL);
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    const Survey found = survey(mesh_of(surface), surface.get(arrays::source_face));
    const auto count = [&](const char* key, const char* words, std::size_t number) {
      context.figure(key, static_cast<double>(number));
      context.note(fmt::format("{:<16}{}", words, number));
    };
    count("vertices", "vertices", surface.positions().size());
    count("faces", "triangles", surface.triangles().size());
    context.detail("bounding_box_mm",
                   fmt::format("[{}, {}, {}]", found.size[0], found.size[1], found.size[2]));
    context.note(fmt::format("{:<16}{:.6g} x {:.6g} x {:.6g} mm", "size", found.size[0], found.size[1],
                             found.size[2]));
    context.figure("area_mm2", found.area);
    context.note(fmt::format("{:<16}{:.6g} square mm", "area", found.area));
    count("parts", "parts", found.topology.parts);
    count("genus", "genus", found.topology.genus);
    count("boundary_loops", "boundary loops", found.topology.boundary_loops);
    count("boundary_edges", "boundary edges", found.boundary_edges);
    report_contents(surface, context);
    std::vector<std::string> lines;
    for (const Defect& defect : found.defects) {
      context.figure(defect.key, static_cast<double>(defect.count));
      if (defect.count > 0)
        lines.push_back(fmt::format("{}: {} (first: {})", defect.words, defect.count, defect.first));
    }
    const Surface mended = context.input("mended");
    report_clashes(mended ? mended : surface, context, lines);
    if (lines.empty()) lines.emplace_back("none");
    for (const std::string& line : lines)
      context.note(fmt::format("{:<16}{}", &line == lines.data() ? "defects" : "", line));
    if (mended) report_mended(mended, mended.triangles().data() != surface.triangles().data(), context);
    const std::vector<ListedPart> parts = list_parts(surface);
    context.detail("named_parts", part_list_json(parts));
    const char* label = "names";
    for (const std::string& line : part_list_lines(parts))
      context.note(fmt::format("{:<16}{}", std::exchange(label, ""), line));
    return {};
  }

 private:
  /// Only mending tells which loose faces are one closed part. Adds to the `lines` of defects.
  static void report_clashes(const Surface& surface, const Context& context,
                             std::vector<std::string>& lines) {
    const Mesh mesh = mesh_of(surface);
    const DisjointSets::Labels parts = label_pieces(mesh.twin, {});
    const double depth = touching_depth(mesh, inspected_depth_share);
    const FaceCrossings crossings = find_crossings(mesh, parts.of, {depth, true});
    const HiddenFaces hidden = find_hidden(mesh, parts, depth);
    context.figure("crossing_faces", static_cast<double>(crossings.faces.size()));
    context.figure("hidden_faces", static_cast<double>(hidden.faces.size()));
    context.figure("hidden_pct", 100 * hidden.share);
    const PartNames names(surface);
    if (!crossings.faces.empty()) {
      lines.push_back(fmt::format("triangles that cross another: {} (first: {} and {})",
                                  crossings.faces.size(), names.words(crossings.firsts[0][0]),
                                  names.words(crossings.firsts[0][1])));
    }
    if (!crossings.complete)
      context.warn(
          lines.emplace_back("so many triangles crowd together that not all were tested for crossing"));
    if (!hidden.faces.empty()) {
      lines.push_back(
          fmt::format("triangles hidden inside another part: {}, and {:.3g}% of the area (first: {})",
                      hidden.faces.size(), 100 * hidden.share, names.words(hidden.faces[0])));
    }
  }

  static void report_contents(const Surface& surface, const Context& context) {
    std::set<std::array<Index, 2>> images;
    for (const auto& place : surface.get(arrays::material_image)) {
      if (place[0] != place[1]) images.insert(place);
    }
    std::vector<std::string> parts;
    const auto count = [&](const char* key, const char* word, std::size_t number) {
      context.figure(key, static_cast<double>(number));
      if (number > 0) parts.push_back(counted(number, word));
    };
    const auto flag = [&](const char* key, const char* words, bool present) {
      context.detail(key, present ? "true" : "false");
      if (present) parts.emplace_back(words);
    };
    count("materials", "material", names_in(surface.get(arrays::material_names)).size());
    count("images", "image", images.size());
    count("groups", "group", names_in(surface.get(arrays::group_names)).size());
    count("line_segments", "line segment", surface.get(arrays::source_line).size());
    flag("texture_coordinates", "texture coordinates", !surface.get(arrays::source_uv).empty());
    flag("colours", "colours", !surface.get(arrays::source_colour).empty());
    if (!parts.empty()) context.note(fmt::format("{:<16}{}", "also has", join(parts, ", ")));
  }

  static void report_mended(const Surface& mended, bool differs, const Context& context) {
    const Topology found = topology_of(split_into_charts(mesh_of(mended), {}));
    const std::size_t vertices = mended.positions().size();
    const std::size_t faces = mended.triangles().size();
    context.detail(
        "mended",
        fmt::format(R"({{"vertices": {}, "faces": {}, "parts": {}, "genus": {}, "boundary_loops": {}}})",
                    vertices, faces, found.parts, found.genus, found.boundary_loops));
    if (!differs) return;
    context.note(fmt::format("{:<16}{} on {}, {}, genus {}, {}", "once mended", counted(faces, "triangle"),
                             counted(vertices, "vertex", "vertices"), counted(found.parts, "part"),
                             found.genus, counted(found.boundary_loops, "boundary loop")));
  }
};

SEAMLINE_NODE(MeasureMesh, "measure.mesh");

}  // namespace
}  // namespace seamline
