#include "common/adapter.h"
#include "prepare/seams/seams.h"

namespace seamline {
namespace {

NamedEdges find_numbered(const Surface& surface, std::span<const NumberedEdge> edges) {
  std::vector<NumberedEdge> current(edges.begin(), edges.end());
  for (NumberedEdge& edge : current) {
    for (Index& number : edge) number = static_cast<Index>(current_number(surface, number));
  }
  return find_edges(mesh_of(surface), current);
}

std::vector<Index> listed_edges(const Surface& surface, const SeamRequest& request) {
  const std::vector<NumberedEdge>& edges = request.edges;
  NamedEdges found = find_numbered(surface, edges);
  if (found.strays.empty()) return std::move(found.sides);
  const NumberedEdge& first = edges[found.strays[0]];
  throw refusal_at(
      request.edge_lines[found.strays[0]],
      fmt::format("the seam {}-{} is no edge of the mesh ({} of {} are none); vertices count from 1, in the "
                  "order of the file",
                  first[0], first[1], found.strays.size(), edges.size()));
}

/// A file may have lines for other purposes too.
std::vector<Index> file_lines(const Surface& surface, const Context& context) {
  const auto lines = surface.get(arrays::source_line);
  NamedEdges found = find_numbered(surface, lines);
  if (!found.strays.empty()) {
    const NumberedEdge& first = lines[found.strays[0]];
    context.warn(fmt::format("no seam follows {} off the mesh's edges, first between vertices {} and {}",
                             counted(found.strays.size(), "line segment"), first[0], first[1]));
  }
  return std::move(found.sides);
}

class GivenSeams : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Marks the user's own seams, which all later nodes keep.\nPut it after prepare.mend: only joined "
        "faces have an edge between them.");
    d.input("in", Stage::mesh, "The mesh.");
    d.text("from", Declaration::optional,
           "Any of: texture, the file's texture seams; materials, groups and segments, their borders; lines, "
           "those of "
           "the file; "
           "an angle such as 40deg, edges that bend at least so much; creases, the same as 30deg; 3-4-9, a "
           "path by "
           "vertex numbers. Or @FILE, which may also have two vertex numbers to a line. Unset: none.")
        .list();
    d.output(Stage::seamed);
  }

  void check(const Context& context) const override { parse_seam_request(context.text("from")); }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    const SeamRequest request = parse_seam_request(context.text("from"));
    const Mesh mesh = mesh_of(surface);
    const auto earlier = surface.get(arrays::source_seam);
    std::vector<std::uint8_t> marked(earlier.begin(), earlier.end());
    const auto mark = [&](const char* key, const std::vector<Index>& sides, const char* if_none) {
      context.figure(key, static_cast<double>(sides.size()));
      if (sides.empty()) context.warn(fmt::format("there are no seams from {}", if_none));
      marked.resize(mesh.twin.size());
      for (const Index side : sides) marked[side] = marked[mesh.twin[side]] = 1;
    };
    const auto borders_of = [&](Key<Index> key) {
      return surface.get(key).empty() ? std::vector<Index>() : borders(mesh, surface.get(key));
    };
    const auto uv = surface.get(arrays::source_uv);
    if (request.texture && uv.empty())
      mark("texture_edges", {}, "the texture: the file has no texture coordinates");
    if (request.texture && !uv.empty())
      mark("texture_edges", texture_seams(mesh, uv), "the texture: its coordinates run on across every edge");
    if (request.materials)
      mark("material_edges", borders_of(arrays::source_material), "materials: no two of them meet");
    if (request.groups) mark("group_edges", borders_of(arrays::source_group), "groups: no two of them meet");
    if (request.segments)
      mark("segment_edges", borders_of(arrays::segment),
           "segments: no prepare.segment before this node has found two that meet");
    if (request.lines)
      mark("line_edges", file_lines(surface, context), "lines: none runs along an edge between two faces");
    if (request.crease)
      mark("crease_edges", creases(mesh, *request.crease, surface.get(arrays::source_face)),
           "creases: no edge bends so much");
    if (!request.edges.empty())
      mark("listed_edges", listed_edges(surface, request), "the list: its edges are on the boundary");

    double length = 0;
    for (Index side = 0; side < marked.size(); ++side)
      length += marked[side] != 0 ? mesh.length(side) / 2 : 0;
    context.figure("seam_length_mm", length);
    return marked.empty() ? surface.with(arrays::seam, surface.seams())
                          : surface.with(arrays::source_seam, std::move(marked));
  }
};

SEAMLINE_NODE(GivenSeams, "prepare.seams");

}  // namespace
}  // namespace seamline
