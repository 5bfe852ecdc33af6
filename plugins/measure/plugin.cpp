#include <numeric>
#include <set>

#include "common/unmended.h"
#include "geometry/measures.h"
#include "layout/sheets/drawing.h"
#include "layout/sheets/room.h"
#include "measure/survey.h"

namespace seamline {
namespace {

class CheckLayout : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Looks for flipped and overlapping faces, and passes the layout on.\nFlipped faces end the run with "
        "status 4. Put it before the writers, so that it runs under --only too.");
    d.input("in", Stage::flat, "The layout.");
    d.choice("overlap", "forbid warn", "forbid",
             "Whether overlapping faces give status 4 too, or only a warning.");
    d.share("max-strain", Declaration::optional,
            "Status 4 if strain_p99_pct is beyond this, or the whole is further than this from true size.")
        .min("0%");
    d.number("max-distortion", Declaration::optional, "Status 4 if the measure distortion is beyond this.")
        .min("4");
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    Surface surface = context.input();
    warn_if_unmended(surface, context);
    const LayoutFaults faults =
        find_faults(mesh_of(surface), surface.get(arrays::uv), surface.get(arrays::seam));
    const auto pieces = surface.get(arrays::piece);
    context.measure("faces", static_cast<double>(pieces.size()));
    context.measure("flipped", static_cast<double>(faults.flipped.size()));
    context.measure("overlapping", static_cast<double>(faults.overlapping.size()));
    const auto where = [&](const std::vector<Index>& faces) {
      return fmt::format("{}, first at face {} of the input", counted(faces.size(), "triangle"),
                         face_number(surface, faces[0]));
    };
    if (!faults.flipped.empty())
      context.missed("the layout is flipped or collapsed in " + where(faults.flipped));
    if (!faults.overlapping.empty()) {
      const std::string message = "the layout overlaps itself in " + where(faults.overlapping) +
                                  ", so it cannot be cut from one sheet";
      context.text("overlap") == "warn" ? context.warn(message) : context.missed(message);
    }
    if (context.has("max-strain") || context.has("max-distortion"))
      check_limits(strains_of(mesh_of(surface), surface.get(arrays::uv)), context);
    return surface;
  }

 private:
  static void check_limits(const Strains& strains, const Context& context) {
    constexpr double rounding = 1e-9;  // A cutter may have met the limit before the pieces were moved.
    if (context.has("max-strain")) {
      const double limit = context.number("max-strain");
      if (const double strain = strains.quantile(0.99); strain > limit + rounding)
        context.missed(
            fmt::format("strain_p99_pct is {:.4g}, beyond the limit of {:g}", 100 * strain, 100 * limit));
      if (std::max(strains.scale, 1 / strains.scale) - 1 > limit + rounding)
        context.missed(fmt::format("the layout is not at true size, but {:.4g} times that", strains.scale));
    }
    if (!context.has("max-distortion")) return;
    const double limit = context.number("max-distortion");
    const double distortion =
        strains.distortion(std::accumulate(strains.areas.begin(), strains.areas.end(), 0.0));
    if (distortion > limit + rounding)
      context.missed(fmt::format("distortion is {:.6g}, beyond the limit of {:g}", distortion, limit));
  }
};

class CheckSize : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Refuses a model that is too small for its allowance or its tabs, and passes any other on.\n"
        "layout.allowance does the same, but only after the cutting or fitting, which may take long.");
    d.input("in", Stage::mesh, "The model, at true size.");
    d.length("allowance", "0mm", "The width that layout.allowance will get.").min("0mm");
    d.length("tabs", "0mm", "The depth of its tabs, which counts if the allowance is 0.").min("0mm");
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    Surface surface = context.input();
    require_room(mesh_of(surface), context.number("allowance"), context.number("tabs"));
    return surface;
  }
};

class MeasureLayout : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help("Measures a layout's strain, seams and coverage for the report.");
    d.input("in", Stage::flat, "The layout.");
    d.input("against", Stage::mesh, "The original, for area_ratio, hausdorff_pct and rms_pct.",
            SL_PORT_OPTIONAL);
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    Measures measures = measure_layout(mesh_of(surface), surface.get(arrays::uv), surface.get(arrays::seam));
    if (const Surface original = context.input("against"))
      measures.merge(measure_distance(mesh_of(surface), mesh_of(original)));
    for (const auto& [name, value] : measures) context.measure(name, value);
    report_worst_strain(surface, context);
    return {};
  }

 private:
  static void report_worst_strain(const Surface& surface, const Context& context) {
    const Mesh mesh = mesh_of(surface);
    const auto uv = surface.get(arrays::uv);
    const std::vector<Stretch> stretch = strains_of(mesh, uv).stretch;
    const auto less = [](const Stretch& a, const Stretch& b) {
      return std::abs(a.signed_strain()) < std::abs(b.signed_strain());
    };
    const auto face =
        static_cast<Index>(std::max_element(stretch.begin(), stretch.end(), less) - stretch.begin());
    const Index first = 3 * face;
    const Vec3 at = (1.0 / 3) * (mesh.corner(first) + mesh.corner(first + 1) + mesh.corner(first + 2));
    const Vec2 flat = (1.0 / 3) * (uv[first] + uv[first + 1] + uv[first + 2]);
    context.detail("strain_max_at",
                   fmt::format(R"({{"face": {}, "piece": "{}", "mm": [{}, {}, {}], "uv": [{}, {}]}})",
                               face_number(surface, face), piece_name(surface.get(arrays::piece)[face]),
                               at[0], at[1], at[2], flat[0], flat[1]));
  }
};

class MeasureMesh : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help("Reports a mesh's size, topology and defects, as 'seamline inspect' shows them.");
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
    if (lines.empty()) lines.emplace_back("none");
    for (const std::string& line : lines)
      context.note(fmt::format("{:<16}{}", &line == lines.data() ? "defects" : "", line));
    if (const Surface mended = context.input("mended"))
      report_mended(mended, mended.triangles().data() != surface.triangles().data(), context);
    return {};
  }

 private:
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

SEAMLINE_NODE(CheckLayout, "check.layout");
SEAMLINE_NODE(CheckSize, "check.size");
SEAMLINE_NODE(MeasureLayout, "measure.layout");
SEAMLINE_NODE(MeasureMesh, "measure.mesh");

}  // namespace
}  // namespace seamline
