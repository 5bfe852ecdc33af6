#include "cut/variational/starts.h"

#include <set>

#include <seamline/geometry/base/random.hpp>
#include <seamline/geometry/shape/symmetry.hpp>
#include "cut/repair/nearest_sides.h"

namespace seamline::variational {
namespace {

/// Lengths, over the root of the area. Detail below these makes no region of its own.
constexpr double finest_detail = 0.02;
constexpr double random_detail = 0.04;
/// How far a plane is warped at the surface's mean radius, as a share of that.
constexpr double warp = 0.1;
constexpr int clustering_rounds = 20;
/// More pieces than this share their level sets, as far as they do not touch.
constexpr Index most_colours = 20;

void blur(const Domain& domain, double detail, std::span<double> columns) {
  Diffusion(domain, detail * detail).apply(columns);
}

/// A number for each piece, which its neighbours do not have.
std::vector<Index> colour_pieces(const Mesh& mesh, const DisjointSets::Labels& pieces) {
  std::vector<std::set<Index>> neighbours(pieces.count);
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (mesh.twin[side] != none) neighbours[pieces.of[side / 3]].insert(pieces.of[mesh.twin[side] / 3]);
  }
  std::vector<Index> colours(pieces.count, none);
  for (Index piece = 0; piece < pieces.count; ++piece) {
    std::set<Index> taken;
    for (const Index other : neighbours[piece]) taken.insert(colours[other]);
    for (Index i = 0; colours[piece] == none; ++i) {
      const Index colour = i < most_colours ? (piece + i) % most_colours : i;
      if (!taken.contains(colour)) colours[piece] = colour;
    }
  }
  return colours;
}

}  // namespace

Levels start_from_normals(const Domain& domain, Index regions) {
  const Index n = domain.vertex_count();
  Levels axes(3, n);
  for (Index v = 0; v < n; ++v)
    std::tie(axes[0][v], axes[1][v], axes[2][v]) = std::tuple_cat(domain.normal_at(v));
  blur(domain, finest_detail, axes.columns(0, 3));
  const auto normal = [&](Index v) { return Vec3{axes[0][v], axes[1][v], axes[2][v]}; };

  Levels levels(regions, n);
  const auto centre_on = [&](Index region, const Vec3& way) {
    const Vec3 centre = norm(way) > 0 ? (1 / norm(way)) * way : way;
    // Where all normals are alike, the earlier region keeps the surface.
    for (Index v = 0; v < n; ++v) levels[region][v] = tie * region - dot(normal(v), centre);
  };
  // Each first centre is the normal that is served worst so far.
  std::vector<double> misfit(n, 1);
  for (Index region = 0; region < regions; ++region) {
    const auto rank = [&](Index v) { return misfit[v] + norm(normal(v)) + tie_break(v); };
    Index worst = 0;
    for (Index v = 0; v < n; ++v) worst = rank(v) > rank(worst) ? v : worst;
    centre_on(region, normal(worst));
    for (Index v = 0; v < n; ++v) misfit[v] = std::min(misfit[v], levels[region][v]);
  }
  for (int round = 0; round < clustering_rounds; ++round) {
    std::vector<Vec3> sums(regions);
    const std::vector<Index> region_of = levels.regions();
    for (Index v = 0; v < n; ++v) sums[region_of[v]] += domain.areas[v] * normal(v);
    for (Index region = 0; region < regions; ++region) centre_on(region, sums[region]);
  }
  return levels;
}

Levels start_from_curvature(const Domain& domain, Index regions) {
  const Mesh& mesh = domain.mesh;
  const Index n = domain.vertex_count();
  std::vector<Vec3> pulls(n);
  for (const Element& element : domain.elements) {
    for (int k = 0; k < 3; ++k) {
      const Index a = element.nodes[k];
      const Index b = element.nodes[(k + 1) % 3];
      pulls[a] += element.weights[k] * (mesh.positions[a] - mesh.positions[b]);
      pulls[b] += element.weights[k] * (mesh.positions[b] - mesh.positions[a]);
    }
  }
  std::vector<double> curvature(n);
  for (Index v = 0; v < n; ++v)
    curvature[v] = domain.areas[v] > 0 ? dot(pulls[v], domain.normal_at(v)) / domain.areas[v] : 0;
  blur(domain, random_detail, curvature);

  std::vector<Index> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return curvature[a] < curvature[b]; });
  const double band = std::accumulate(domain.areas.begin(), domain.areas.end(), 0.0) / regions;
  Levels levels(regions, n);
  double below = 0;
  for (const Index v : order) {
    below += domain.areas[v];
    for (Index region = 0; region < regions; ++region)
      levels[region][v] = std::abs(below / band - region - 0.5);
  }
  return levels;
}

Levels start_at_random(const Domain& domain, Index regions, std::uint64_t seed) {
  Levels levels(regions, domain.vertex_count());
  Random random(seed);
  for (Index region = 0; region < regions; ++region) {
    for (Index v = 0; v < domain.vertex_count(); ++v)
      levels[region][v] = domain.areas[v] > 0 ? (random.share() - 0.5) / std::sqrt(domain.areas[v]) : 0;
  }
  for (int round = 0; round < 2; ++round) blur(domain, random_detail, levels.columns(0, regions));
  return levels;
}

Levels start_from_plane(const Domain& domain, const Vec3& normal, std::uint64_t seed) {
  const Vec3 centre = area_centroid(domain.mesh);
  const Vec3 up = (1 / norm(normal)) * normal;
  Random random(seed);
  Vec3 first = cross(up, {random.share() - 0.5, random.share() - 0.5, random.share() - 0.5});
  first = (1 / norm(first)) * first;
  const Vec3 second = cross(up, first);
  Vec2 moments{};
  for (Index v = 0; v < domain.vertex_count(); ++v)
    moments += domain.areas[v] * Vec2{norm(domain.mesh.positions[v] - centre), 1};
  Levels levels(2, domain.vertex_count());
  for (Index v = 0; v < domain.vertex_count(); ++v) {
    const Vec3 at = (moments[1] / moments[0]) * (domain.mesh.positions[v] - centre);
    levels[0][v] = dot(at, up) + 2 * warp * dot(at, first) * dot(at, second);
    levels[1][v] = -levels[0][v];
  }
  return levels;
}

Levels start_from_pieces(const Domain& domain, const Mesh& design, std::span<const std::uint8_t> seam) {
  const Mesh& mesh = domain.mesh;
  const DisjointSets::Labels pieces = label_pieces(design.twin, seam);
  const std::vector<Index> colours = colour_pieces(design, pieces);
  const std::vector<Index> slits = parallel_select<Index>(seam.size(), [&](Index side) {
    return seam[side] != 0 && design.twin[side] < side &&
           pieces.of[side / 3] == pieces.of[design.twin[side] / 3];
  });
  const Index narrow = 1 + *std::max_element(colours.begin(), colours.end());
  Levels levels(std::max<Index>(narrow + (slits.empty() ? 0 : 1), 2), domain.vertex_count());
  const ClosestPoints closest(design);
  for (const Element& element : domain.elements) {
    const Vec3 middle = position_of(mesh, {element.face, {1.0 / 3, 1.0 / 3, 1.0 / 3}});
    const Index colour = colours[pieces.of[foot_on(closest, middle, mesh.normal(element.face)).face]];
    for (const Index v : element.nodes) levels[colour][v] -= element.area / (3 * domain.areas[v]);
  }
  if (slits.empty()) return levels;
  const NearestSides nearest(design, slits);
  for (Index v = 0; v < domain.vertex_count(); ++v)
    levels[narrow][v] = nearest.distance(mesh.positions[v]) / (domain.unit * domain.spacing) - 2;
  return levels;
}

Levels resampled(const Domain& domain, const Domain& other, const Levels& levels) {
  const ClosestPoints closest(other.mesh);
  Levels own(levels.count(), domain.vertex_count());
  parallel_each(domain.vertex_count(), [&](Index v) {
    const Foot foot = foot_on(closest, domain.mesh.positions[v], domain.normal_at(v));
    for (Index region = 0; region < levels.count(); ++region)
      own[region][v] = other.value_at(foot, levels[region]);
  });
  return own;
}

}  // namespace seamline::variational
