#include "common/unmended.h"
#include "prepare/mend/mend.h"

namespace seamline {
namespace {

void report(const Mends& mends, const Context& context) {
  const auto tell = [&](const char* key, const Findings& findings, const std::string& message, bool warns) {
    const std::string where = report_findings(context, key, findings);
    if (!where.empty()) warns ? context.warn(message + where) : context.note(message + where);
  };
  const auto vertices = [](const Findings& findings, const std::string& kind) {
    return counted(findings.count, kind + "vertex", kind + "vertices");
  };
  tell("dropped_unused_vertices", mends.unused_vertices,
       "left out " + vertices(mends.unused_vertices, "unused "), false);
  tell("welded_vertices", mends.welded_vertices,
       "joined loose faces by welding " + vertices(mends.welded_vertices, ""), false);
  tell("stitched_edges", mends.stitched_edges,
       "closed the T-junctions on " + counted(mends.stitched_edges.count, "edge"), false);
  tell("dropped_empty_triangles", mends.empty_faces,
       fmt::format("dropped {} ({:.2g}% of the area)", counted(mends.empty_faces.count, "empty triangle"),
                   100 * mends.empty_share),
       true);
  tell("dropped_doubled_faces", mends.doubled_faces,
       fmt::format("dropped {} ({:.3g}% of the area)", counted(mends.doubled_faces.count, "doubled face"),
                   100 * mends.doubled_share),
       true);
  tell("turned_faces", mends.turned_faces,
       "turned over " + counted(mends.turned_faces.count, "face") + " that had the inside out", true);
  tell("split_edges", mends.split_edges,
       "split " + counted(mends.split_edges.count, "non-manifold edge") + " with more than two faces", true);
  tell("split_vertices", mends.split_vertices,
       "split " + vertices(mends.split_vertices, "non-manifold ") + " where faces only touch", true);
  tell("one_sided_cuts", mends.one_sided_cuts,
       "cut " + counted(mends.one_sided_cuts.count, "edge") + " to give a one-sided surface two sides", true);
  context.figure("dropped_empty_area_pct", 100 * mends.empty_share);
  context.figure("dropped_doubled_area_pct", 100 * mends.doubled_share);
}

/// None of this changes what is written, so only what costs seams is a warning.
void report_connections(const Mends& mends, const Context& context) {
  const auto tell = [&](const char* key, const Findings& findings, const char* message) {
    const std::string where = report_findings(context, key, findings);
    return where.empty() ? "" : fmt::format(fmt::runtime(message), counted(findings.count, "edge")) + where;
  };
  report_findings(context, "welded_vertices", mends.welded_vertices);
  report_findings(context, "dropped_empty_triangles", mends.empty_faces);
  for (const std::string& message :
       {tell("split_edges", mends.split_edges, "left faces apart at {} with more than two faces"),
        tell("reversed_edges", mends.reversed_edges,
             "left faces apart at {} where they disagree about the outside")}) {
    if (!message.empty()) context.warn(message);
  }
}

/// Those of earlier mending too, so that the user's numbers keep their meaning.
std::vector<std::array<Index, 2>> numbers_welded(const Surface& surface, const Mended& mended) {
  const Mesh mesh = mesh_of(surface);
  const auto earlier = surface.get(arrays::source_welded);
  std::vector<std::array<Index, 2>> rows(earlier.begin(), earlier.end());
  for (Index v = 0; v < mended.successors.size(); ++v) {
    const Index successor = mended.successors[v];
    if (successor != none && mesh.number(v) != 0 && mesh.number(successor) != mesh.number(v))
      rows.push_back({mesh.number(v), mesh.number(successor)});
  }
  if (!std::is_sorted(rows.begin(), rows.end())) std::sort(rows.begin(), rows.end());
  return rows;
}

class Mend : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Makes a mesh a tidy surface that faces outwards, and reports each mend.\nIt welds loose faces, "
        "closes "
        "T-junctions, drops doubled and empty faces and unused vertices, splits edges and vertices where "
        "parts "
        "only touch, and cuts one-sided surfaces. A sound mesh passes unchanged.");
    d.input("in", Stage::mesh, "The mesh.");
    d.boolean("weld", "true",
              "Whether to join faces that meet but share no vertices. If not, they stay apart as if cut.");
    d.share("gap", "0.001%",
            "The widest gap to weld, as a share of the root of the area. No vertex moves by over a tenth of "
            "its shortest edge.")
        .min("0")
        .max("10%");
    d.boolean(
        "keep-faces", "false",
        "Only find which faces are neighbours, for write.atlas and write.glb. No face with area is dropped, "
        "split or turned: it is left apart from those that it does not fit.");
    d.output(Stage::mesh);
  }

  Surface run(const Context& context) const override {
    Surface surface = context.input().with(arrays::mended, {1});
    const Mesh mesh = mesh_of(surface);
    const bool keep_faces = context.boolean("keep-faces");
    if (keep_faces) {
      std::vector<Index> corners(mesh.twin.size());
      std::iota(corners.begin(), corners.end(), 1);
      surface = surface.with(arrays::source_corner, std::move(corners));
    }
    Mended mended = mend(mesh, surface.get(arrays::source_face),
                         {context.boolean("weld"), context.number("gap"), keep_faces});
    (keep_faces ? report_connections : report)(mended.mends, context);
    if (!mended.changed) return surface;
    context.progress(0.8);
    std::vector<Index> numbers;
    numbers.reserve(mended.origins.size());
    for (const Index origin : mended.origins) numbers.push_back(origin != none ? mesh.number(origin) : 0);
    return surface.without(arrays::source_vertex)
        .remeshed({std::move(mended.positions), std::move(mended.triangles), std::move(mended.parents),
                   std::move(mended.weights)})
        .with(arrays::source_vertex, std::move(numbers))
        .with(arrays::source_welded, numbers_welded(surface, mended));
  }
};

SEAMLINE_NODE(Mend, "prepare.mend");

}  // namespace
}  // namespace seamline
