#include <fmt/format.h>

#include <cstring>
#include <map>
#include <seamline/geometry/matrix3.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>
#include <seamline/geometry/surface.hpp>

namespace seamline {
namespace {

void check_shape(const Mesh& mesh, std::span<const Index> origins, std::size_t old_vertices) {
  for (Index corner = 0; corner < 3 * mesh.triangles.size(); ++corner) {
    if (const Index v = tail(mesh.triangles, corner); v >= mesh.positions.size())
      throw std::runtime_error(
          fmt::format("face {} names vertex {}, but there are {}", corner / 3, v, mesh.positions.size()));
  }
  for (std::size_t v = 0; v < mesh.positions.size(); ++v) {
    if (!std::isfinite(norm(mesh.positions[v])))
      throw std::runtime_error(fmt::format("vertex {} is not finite", v));
  }
  const auto is_wrong = [&](Index origin) { return origin != none && origin >= old_vertices; };
  if (!origins.empty() && (origins.size() != mesh.positions.size() || std::ranges::any_of(origins, is_wrong)))
    throw std::runtime_error("the origins must name an old vertex, or none, for each new one");
}

std::vector<Index> origins_by_place(const Mesh& old, std::span<const Vec3> positions) {
  std::map<Vec3, Index> at;
  for (const Triangle& triangle : old.triangles) {
    for (const Index v : triangle) at.emplace(old.positions[v], v);
  }
  std::vector<Index> origins(positions.size(), none);
  for (Index v = 0; v < positions.size(); ++v) {
    if (v < old.positions.size() && old.positions[v] == positions[v]) {
      origins[v] = v;
    } else if (const auto found = at.find(positions[v]); found != at.end()) {
      origins[v] = found->second;
    }
  }
  return origins;
}

/// The old vertices where they are now. One that is gone moves with the nearest that is not.
std::vector<Vec3> moved_positions(const Mesh& old, std::span<const Vec3> positions,
                                  std::span<const Index> origins) {
  std::vector<Vec3> moved(old.positions.begin(), old.positions.end());
  std::vector<Index> kept;
  for (Index v = 0; v < origins.size(); ++v) {
    if (origins[v] != none) moved[kept.emplace_back(origins[v])] = positions[v];
  }
  const ShortestPaths paths = paths_along_edges(old, kept);
  for (const Index v : paths.reached()) {
    if (const Index source = paths.path(v).back(); source != v)
      moved[v] += moved[source] - old.positions[source];
  }
  return moved;
}

/// The old vertices that a point is a blend of, with their weights.
using Blend = std::map<Index, double>;

Blend blend_at(const Mesh& old, const Foot& foot) {
  constexpr double rounding = 1e-9;
  Blend blend;
  for (int k = 0; k < 3; ++k) {
    if (foot.weights[k] > rounding) blend[old.triangles[foot.face][k]] = foot.weights[k];
  }
  return blend;
}

/// Per side of `mesh`: the old side that it lies along, and of two the one that runs the same way.
std::vector<Index> old_sides_of(const Mesh& mesh, const Mesh& old, std::span<const Blend> blends) {
  std::map<std::array<Index, 2>, Index> between;
  for (Index side = 0; side < old.twin.size(); ++side) {
    between[{tail(old.triangles, side), head(old.triangles, side)}] = side;
    between.emplace(std::array{head(old.triangles, side), tail(old.triangles, side)}, side);
  }
  std::vector<Index> sides(3 * mesh.triangles.size(), none);
  for (Index side = 0; side < sides.size(); ++side) {
    Blend change = blends[head(mesh.triangles, side)];
    for (const auto& [v, weight] : blends[tail(mesh.triangles, side)]) change[v] -= weight;
    if (change.size() != 2) continue;
    std::array ends{change.begin()->first, change.rbegin()->first};
    if (change[ends[0]] > 0) std::swap(ends[0], ends[1]);
    if (const auto found = between.find(ends); found != between.end()) sides[side] = found->second;
  }
  return sides;
}

/// Per corner at an old vertex: the old corner there, in the face's parent or else in the face nearest to it.
std::vector<Index> old_corners_of(const Mesh& mesh, const Mesh& old, std::span<const Index> origins,
                                  std::span<const Index> parents) {
  std::vector<std::vector<Index>> around(old.positions.size());
  for (Index corner = 0; corner < old.twin.size(); ++corner)
    around[tail(old.triangles, corner)].push_back(corner);
  std::vector<Index> corners(3 * mesh.triangles.size(), none);
  for (Index corner = 0; corner < corners.size(); ++corner) {
    const Index origin = origins[tail(mesh.triangles, corner)];
    if (origin == none || around[origin].empty()) continue;
    corners[corner] = std::ranges::min(around[origin], {}, [&](Index other) {
      return other / 3 == parents[corner / 3]
                 ? -1
                 : nearest_in_face(old, other / 3, mesh.centre(corner / 3)).squared_distance;
    });
  }
  return corners;
}

/// Remeshes `base`, and gives each element for which `old_rows` names one the very row that it had.
Surface remeshed_with(const Surface& base, const Remesh& remesh,
                      const std::map<On, std::span<const Index>>& old_rows) {
  const sl_host* host = &detail::host_of(base);
  Surface blended = base.remeshed(remesh);
  // A blended layout has gaps that the old rows will close, and the host has made seams of those.
  const Surface bare = base.get(arrays::uv).empty() ? blended : base.without(arrays::uv).remeshed(remesh);
  std::vector<sl_array> changes;
  std::vector<std::vector<char>> data;
  bool differs = false;
  for (std::uint64_t i = 0; const sl_array* old = host->surface_array(base.handle(), i); ++i) {
    const auto rows = old_rows.find(On{old->domain});
    if (rows == old_rows.end() || std::string_view(old->name) == arrays::position.name) continue;
    const sl_array& now = *host->surface_find(blended.handle(), old->name);
    const sl_array& start = std::string_view(old->name) == arrays::seam.name
                                ? *host->surface_find(bare.handle(), old->name)
                                : now;
    const std::size_t size = now.width * (now.scalar == SL_U8 ? 1 : now.scalar == SL_U32 ? 4 : 8);
    std::vector<char>& bytes = data.emplace_back(now.rows * size);
    for (std::size_t row = 0; row < now.rows; ++row) {
      const Index from = rows->second[row];
      std::memcpy(&bytes[row * size],
                  from != none ? static_cast<const char*>(old->data) + from * size
                               : static_cast<const char*>(start.data) + row * size,
                  size);
    }
    differs = differs || std::memcmp(bytes.data(), now.data, bytes.size()) != 0;
    changes.emplace_back(now).data = bytes.data();
  }
  if (!differs) return blended;
  const sl_surface* result = nullptr;
  detail::require(host->surface_make(blended.handle(), changes.data(), changes.size(), &result));
  return {host, result};
}

}  // namespace

Surface reshaped(const Surface& base, std::vector<Vec3> positions, std::vector<Triangle> triangles,
                 std::vector<Index> origins) {
  const Mesh old = mesh_of(base);
  Remesh remesh{std::move(positions), std::move(triangles), {}, {}};
  const Mesh mesh{remesh.positions, remesh.triangles, {}, {}};
  check_shape(mesh, origins, old.positions.size());
  bool only_moves =
      mesh.positions.size() == old.positions.size() && std::ranges::equal(mesh.triangles, old.triangles);
  for (Index v = 0; v < origins.size(); ++v) only_moves = only_moves && origins[v] == v;
  if (only_moves) return base.with(arrays::position, std::move(remesh.positions));

  if (origins.empty()) origins = origins_by_place(old, mesh.positions);
  const std::vector<Vec3> moved_points = moved_positions(old, mesh.positions, origins);
  const Mesh moved{moved_points, old.triangles, old.twin, {}};
  const ClosestPoints closest(moved);
  std::vector<Blend> blends;
  for (Index v = 0; v < origins.size(); ++v)
    blends.push_back(origins[v] != none ? Blend{{origins[v], 1}}
                                        : blend_at(old, closest.nearest(mesh.positions[v]).foot));
  const std::vector<Index> old_sides = old_sides_of(mesh, old, blends);
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const auto sides = std::span(old_sides).subspan(3 * face, 3);
    const bool is_old =
        std::ranges::all_of(sides, [&](Index side) { return side != none && side / 3 == sides[0] / 3; });
    const Index parent = is_old ? sides[0] / 3 : closest.nearest(mesh.centre(face)).foot.face;
    remesh.parents.push_back(parent);
    for (const Index v : mesh.triangles[face]) {
      const Triangle& corners = old.triangles[parent];
      const auto k = std::ranges::find(corners, origins[v]) - corners.begin();
      remesh.weights.push_back(k < 3 ? identity3[k] : weights_in_plane(moved, parent, mesh.positions[v]));
    }
  }
  const std::vector<Index> old_corners = old_corners_of(mesh, moved, origins, remesh.parents);
  return remeshed_with(base, remesh,
                       {{On::vertices, origins}, {On::edges, old_sides}, {On::corners, old_corners}});
}

}  // namespace seamline
