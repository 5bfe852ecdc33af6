#include <seamline/geometry/mesh/chart.hpp>

#include <fmt/format.h>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/text.hpp>
#include <seamline/geometry/mesh/outlines.hpp>

namespace seamline {
namespace {

void number_fans(Chart& chart, const Mesh& mesh) {
  chart.triangles.assign(chart.faces.size(), {none, none, none});
  chart.vertices.reserve(chart.faces.size() / 2 + 3);
  const auto vertex_at = [&](Index corner) -> Index& { return chart.triangles[corner / 3][corner % 3]; };
  for (Index start = 0; start < chart.twin.size(); ++start) {
    if (vertex_at(start) != none) continue;
    const auto vertex = static_cast<Index>(chart.vertices.size());
    chart.vertices.push_back(tail(mesh.triangles, chart.mesh_side(start)));
    each_corner_around(chart.twin, start, [&](Index corner) { vertex_at(corner) = vertex; });
  }
}

template <class Mate>
void trace_loops(Chart& chart, const Mate& mate_of) {
  for (std::vector<Index>& sides : outline_sides(chart.twin, {})) {
    Loop& loop = chart.loops.emplace_back();
    for (const Index side : sides) {
      loop.vertices.push_back(tail(chart.triangles, side));
      loop.mates.push_back(mate_of(side));
    }
    loop.sides = std::move(sides);
  }
}

}  // namespace

std::size_t Chart::genus() const {
  std::size_t sides = twin.size();
  for (const Loop& loop : loops) sides += loop.size();
  return (2 + sides / 2 - vertices.size() - faces.size() - loops.size()) / 2;
}

std::vector<Chart> split_into_charts(const Mesh& mesh, std::span<const std::uint8_t> seam) {
  const DisjointSets::Labels pieces = label_pieces(mesh.twin, seam);
  std::vector<Chart> charts(pieces.count);
  std::vector<Index> place(mesh.triangles.size());
  for (Index face = 0; face < place.size(); ++face) {
    std::vector<Index>& faces = charts[pieces.of[face]].faces;
    place[face] = static_cast<Index>(faces.size());
    faces.push_back(face);
  }
  const auto local = [&](Index side) { return 3 * place[side / 3] + side % 3; };
  parallel_for(charts.size(), [&](std::size_t c) {
    Chart& chart = charts[c];
    chart.twin.resize(3 * chart.faces.size());
    parallel_each(chart.twin.size(), [&](Index side) {
      const Index own = chart.mesh_side(side);
      const bool open = mesh.twin[own] == none || (!seam.empty() && seam[own] != 0);
      chart.twin[side] = open ? none : local(mesh.twin[own]);
    });
    number_fans(chart, mesh);
    trace_loops(chart, [&](Index side) {
      const Index other = mesh.twin[chart.mesh_side(side)];
      return other != none && pieces.of[other / 3] == c ? local(other) : none;
    });
  });
  return charts;
}

DisjointSets::Labels glue_slits(const Chart& chart) {
  DisjointSets same(chart.vertices.size());
  for (const Loop& loop : chart.loops) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      if (loop.mates[i] != none) same.join(loop.vertices[i], head(chart.triangles, loop.mates[i]));
    }
  }
  return std::move(same).labels();
}

std::string describe(const Chart& chart, const Mesh& mesh) {
  const auto named = std::find_if(chart.vertices.begin(), chart.vertices.end(),
                                  [&](Index v) { return mesh.number(v) != 0; });
  return fmt::format("the part with {} (genus {}, {})",
                     named != chart.vertices.end() ? fmt::format("vertex {}", mesh.number(*named))
                                                   : counted(chart.faces.size(), "face"),
                     chart.genus(), counted(chart.loops.size(), "boundary loop"));
}

}  // namespace seamline
