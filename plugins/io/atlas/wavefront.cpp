#include "io/atlas/wavefront.h"

#include "common/adapter.h"
#include "io/obj/looks.h"

namespace seamline {
namespace {

/// An OBJ file's own statements take the place of the groups that were made from them.
std::map<Index, std::string> statements_of(const Surface& original) {
  const auto polygons = original.get(arrays::source_polygons);
  const auto column = [&](std::size_t k, Key<Index> of_triangles) {
    const auto own = original.get(of_triangles);
    if (polygons.empty()) return std::vector<Index>(own.begin(), own.end());
    std::vector<Index> labels;
    for (const auto& polygon : polygons) labels.push_back(polygon[k]);
    return labels;
  };
  std::map<Index, std::string> all;
  const std::vector<std::string> statements = names_in(original.get(verbatim::statements));
  const auto places = original.get(verbatim::statement_places);
  for (std::size_t i = 0; i < places.size(); ++i) all[places[i]].append(trimmed(statements[i])) += '\n';
  if (places.empty())
    add_changes("g", column(1, arrays::source_group), original.get(arrays::group_names), all);
  add_changes("usemtl", column(2, arrays::source_material), original.get(arrays::material_names), all);
  return all;
}

}  // namespace

void write_wavefront(const Model& model, const std::string& library,
                     const std::function<void(std::string_view)>& put) {
  const Surface& original = model.original();
  ObjExtras extras{library.empty() ? "" : "mtllib " + library + "\n", vertex_colours(original),
                   statements_of(original)};
  for (const auto& [from, to] : original.get(arrays::source_line)) extras.lines.push_back({from - 1, to - 1});
  extras.normals = original.get(arrays::source_normals);
  extras.normal_rows = original.get(arrays::polygon_normals);
  for (const auto& polygon : original.get(arrays::source_polygons)) extras.ends.push_back(polygon[0]);
  std::span<const Vec3> positions = original.positions();
  std::vector<Vec3> scaled;
  if (const double unit = model.unit(); unit != 1) {
    for (const Vec3& p : positions) scaled.push_back({p[0] / unit, p[1] / unit, p[2] / unit});
    positions = scaled;
  }
  write_polygons(positions, model.vertices(), model.uv(), put, extras);
}

}  // namespace seamline
