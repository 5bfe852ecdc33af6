#include "fit/wrap/parts.h"

#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/mesh/distance.hpp>

namespace seamline::wrapping {
namespace {

/// The face of the whole that a face of a part comes from.
constexpr Key<Index> origin_rows{"fit.wrap.origin", On::faces};

/// With the rows of the parts, one after another, if any has them. `key` has three rows to a face.
template <class Row>
Surface with_rows_of(const Surface& surface, std::span<const Surface> parts, Key<Row> key) {
  if (std::ranges::all_of(parts, [&](const Surface& part) { return part.get(key).empty(); })) return surface;
  std::vector<Row> rows;
  for (const Surface& part : parts) {
    const std::size_t end = rows.size() + 3 * part.triangles().size();
    std::ranges::copy(part.get(key), std::back_inserter(rows));
    rows.resize(end);
  }
  return surface.with(key, std::move(rows));
}

}  // namespace

std::vector<Surface> parts_of(const Surface& whole) {
  const Mesh mesh = mesh_of(whole);
  std::vector<Surface> parts;
  for (const Chart& chart : split_into_charts(mesh, {})) {
    Remesh own{{}, chart.triangles, chart.faces};
    for (const Index v : chart.vertices) own.positions.push_back(mesh.positions[v]);
    parts.push_back(whole.remeshed(own).with(origin_rows, chart.faces));
  }
  return parts;
}

Surface joined(const Surface& whole, std::span<const Surface> parts) {
  const Mesh source = mesh_of(whole);
  Remesh remesh;
  for (const Surface& part : parts) {
    const Mesh mesh = mesh_of(part);
    const auto origins = part.get(origin_rows);
    const auto first = static_cast<Index>(remesh.positions.size());
    std::ranges::copy(mesh.positions, std::back_inserter(remesh.positions));
    std::ranges::copy(origins, std::back_inserter(remesh.parents));
    for (const auto& [a, b, c] : mesh.triangles)
      remesh.triangles.push_back({first + a, first + b, first + c});
    for (Index corner = 0; corner < mesh.twin.size(); ++corner)
      remesh.weights.push_back(
          nearest_in_face(source, origins[corner / 3], mesh.corner(corner)).foot.weights);
  }
  // A new face may span many old ones, so these are better taken from the parts than from one old face.
  Surface out = whole.without(arrays::source_seam).without(arrays::seam).remeshed(remesh);
  out = with_rows_of(out, parts, arrays::source_uv);
  out = with_rows_of(out, parts, arrays::source_colour);
  out = with_rows_of(out, parts, arrays::source_seam);
  return with_rows_of(out, parts, arrays::seam);
}

}  // namespace seamline::wrapping
