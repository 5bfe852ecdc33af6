#include "fit/wrap/parts.h"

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
  const DisjointSets::Labels labels = label_pieces(mesh.twin, {});
  std::vector<Remesh> meshes(labels.count);
  for (Index face = 0; face < labels.of.size(); ++face) meshes[labels.of[face]].parents.push_back(face);
  std::vector<Surface> parts;
  std::vector<Index> numbers(mesh.positions.size(), none);
  for (Remesh& own : meshes) {
    for (const Index face : own.parents) {
      for (Index& v : own.triangles.emplace_back(mesh.triangles[face])) {
        if (numbers[v] == none) {
          numbers[v] = static_cast<Index>(own.positions.size());
          own.positions.push_back(mesh.positions[v]);
        }
        v = numbers[v];
      }
    }
    for (const Index face : own.parents) {  // Parts may touch in a vertex.
      for (const Index v : mesh.triangles[face]) numbers[v] = none;
    }
    parts.push_back(whole.remeshed(own).with(origin_rows, own.parents));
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
