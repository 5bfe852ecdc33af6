#include "prepare/resample/walls.h"

#include <queue>

#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/mesh/folds.hpp>

namespace seamline {
namespace {

/// A vertex within this share of the diagonal lies in a plane: files round to about six digits.
constexpr double in_plane_share = 3e-6;

/// A wall that was modelled by eye may bend by this much at an edge, and be uneven by this share of the
/// diagonal. It is not taken for one if so much of it is a true wall, or if it is smaller than this share of
/// a new face.
constexpr double uneven_bend = pi / 180;
constexpr double uneven_share = 5e-4;
constexpr double most_true = 0.8;
constexpr double least_uneven_wall = 0.25;

/// In new faces. A smaller region is a detail that may go, and a larger one can afford faces of its own even
/// as one facet of a curve.
constexpr double least_wall = 0.04;
constexpr double sure_wall = 4;

/// A neighbour continues a curve if the two bend by less, and it is not narrower by more than this factor.
constexpr double curve_bend = 40 * pi / 180;
constexpr double like_width = 2.5;
/// A wall may have such neighbours along this share of its outline.
constexpr double most_curved = 0.25;

/// A narrow strip is a bevel if it bends by less against much wider regions, along this share of its outline.
constexpr double bevel_bend = 65 * pi / 180;
constexpr double least_flanked = 0.4;
/// Faces that lean by more than 83 degrees against a wall are what its bevel leads to.
constexpr double bevel_cosine = 0.12;

/// Planes whose normals differ by less are parallel.
constexpr double parallel_sine = 1e-3;

struct Region {
  Vec3 normal{};  ///< As long as twice the area.
  Vec3 point{};
  double outline = 0;
  double curved = 0;
  double flanked = 0;
  Index faces = 0;
  double unevenness = 0;

  double area() const { return norm(normal) / 2; }
  /// That of a long strip, and half that of a square.
  double width() const { return outline > 0 ? norm(normal) / outline : 0; }
};

std::vector<Region> measure_regions(const Mesh& mesh, const DisjointSets::Labels& labels) {
  std::vector<Region> regions(labels.count);
  const auto beyond = [&](Index side) {
    return mesh.twin[side] == none ? none : labels.of[mesh.twin[side] / 3];
  };
  for (Index face = 0; face < labels.of.size(); ++face) {
    Region& region = regions[labels.of[face]];
    region.normal += mesh.normal(face);
    region.point += 1.0 / ++region.faces * (mesh.centre(face) - region.point);
    for (Index side = 3 * face; side < 3 * face + 3; ++side)
      region.outline += beyond(side) != labels.of[face] ? mesh.length(side) : 0;
  }
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    Region& region = regions[labels.of[side / 3]];
    if (region.faces == 1) continue;
    region.unevenness = std::max(
        region.unevenness, std::abs(dot(unit_or_zero(region.normal), mesh.corner(side) - region.point)));
    if (beyond(side) == none || beyond(side) == labels.of[side / 3]) continue;
    const Region& other = regions[beyond(side)];
    const double bend = angle_between(region.normal, other.normal);
    if (bend < curve_bend && like_width * other.width() > region.width()) region.curved += mesh.length(side);
    if (bend < bevel_bend && other.width() > like_width * region.width()) region.flanked += mesh.length(side);
  }
  return regions;
}

bool is_wall(const Region& region, const WallOptions& options) {
  if (region.faces == 1) return false;
  if (region.width() < options.narrow && region.flanked > least_flanked * region.outline) return false;
  return region.curved < most_curved * region.outline ||
         (region.area() > sure_wall * options.face_area && region.width() > options.narrow);
}

}  // namespace

Walls::Walls(const Mesh& mesh, const WallOptions& options)
    : wall_(mesh.triangles.size(), none), bevel_(mesh.triangles.size()) {
  std::vector<std::uint8_t> bent(mesh.twin.size());
  std::vector<std::uint8_t> clearly_bent(mesh.twin.size());
  parallel_each(bent.size(), [&](Index side) {
    const Index other = mesh.twin[side];
    const bool ends = other == none || std::min(mesh.area(side / 3), mesh.area(other / 3)) == 0;
    bent[side] = ends || !is_coplanar(mesh, side);
    clearly_bent[side] = ends || std::abs(bend_at(mesh, side)) > uneven_bend;
  });
  add_walls(mesh, bent, in_plane_share, least_wall, options);
  add_walls(mesh, clearly_bent, uneven_share, least_uneven_wall, options);
  if (!empty()) find_bevels(mesh, options.narrow);
}

void Walls::add_walls(const Mesh& mesh, std::span<const std::uint8_t> bent, double tolerance, double least,
                      const WallOptions& options) {
  const double diagonal = norm(mesh.bounds().size());
  const DisjointSets::Labels labels = label_pieces(mesh.twin, bent);
  std::vector<double> taken(labels.count);
  for (Index face = 0; face < wall_.size(); ++face)
    taken[labels.of[face]] += wall_[face] != none ? mesh.area(face) : 0;
  std::vector<Index> numbers;
  for (const Region& region : measure_regions(mesh, labels)) {
    const bool counts = region.area() >= least * options.face_area &&
                        region.unevenness <= tolerance * diagonal &&
                        taken[numbers.size()] < most_true * region.area() && is_wall(region, options);
    numbers.push_back(counts ? static_cast<Index>(planes_.size()) : none);
    if (counts)
      planes_.push_back({unit(region.normal), region.point, region.unevenness + in_plane_share * diagonal});
  }
  for (Index face = 0; face < wall_.size(); ++face)
    wall_[face] = std::min(wall_[face], numbers[labels.of[face]]);
}

/// Spreads from the walls over the faces that slant against them.
void Walls::find_bevels(const Mesh& mesh, double narrow) {
  Buckets<Index> corners(mesh.positions.size(), [&](const auto& expect) {
    for (Index corner = 0; corner < mesh.twin.size(); ++corner) expect(tail(mesh.triangles, corner));
  });
  struct Rim {
    double distance = infinity;
    Vec3 point{};
  };
  std::vector<Rim> rims(mesh.positions.size());
  std::vector<bool> slants(mesh.triangles.size());
  using Entry = std::tuple<double, Index, Index>;  // The distance, a vertex, and the wall that it comes from.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  for (Index corner = 0; corner < mesh.twin.size(); ++corner) {
    const Index v = tail(mesh.triangles, corner);
    corners.add(v, corner);
    const Index wall = wall_[corner / 3];
    if (wall == none) continue;
    rims[v] = {0, mesh.positions[v]};
    if (mesh.twin[corner] != none && wall_[mesh.twin[corner] / 3] == none) open.emplace(0, v, wall);
  }
  while (!open.empty()) {
    const auto [distance, v, wall] = open.top();
    open.pop();
    if (distance > rims[v].distance) continue;
    for (const Index corner : corners[v]) {
      const Index face = corner / 3;
      if (wall_[face] != none || dot(unit_or_zero(mesh.normal(face)), planes_[wall].normal) < bevel_cosine)
        continue;
      slants[face] = true;
      for (const Index other : mesh.triangles[face]) {
        const double further = norm(mesh.positions[other] - rims[v].point);
        if (further > narrow || further >= rims[other].distance) continue;
        rims[other] = {further, rims[v].point};
        open.emplace(further, other, wall);
      }
    }
  }
  for (Index face = 0; face < slants.size(); ++face) {
    bevel_[face] = slants[face] && std::ranges::all_of(mesh.triangles[face],
                                                       [&](Index v) { return rims[v].distance <= narrow; });
  }
}

bool Walls::touch(const WorkMesh& work, Index v) const {
  bool found = false;
  if (!empty()) work.around(v, [&](Index h) { found = found || of(work.face(h)) != none; });
  return found;
}

double Walls::skew(const WorkMesh& work, Index h) const {
  Vec3 normal{};
  for (const Index side : {h, WorkMesh::opposite(h)}) {
    if (of(work.face(side)) != none) return 1;
    if (work.has_face(side)) normal += unit_or_zero(work.normal(side));
  }
  const Vec3 way = unit_or_zero(work.point(work.to(h)) - work.point(work.from(h)));
  double least = 1;
  for (const Index v : {work.from(h), work.to(h)}) {
    work.around(v, [&](Index out) {
      if (const Index wall = of(work.face(out)); wall != none)
        least = std::min(least, std::abs(dot(way, unit_or_zero(cross(normal, planes_[wall].normal)))));
    });
  }
  return least;
}

std::optional<Vec3> Walls::settle(const WorkMesh& work, Index a, Index b, const Vec3& point) const {
  if (empty()) return point;
  std::vector<Index> walls;
  for (const auto& [v, other] : {std::pair(a, b), std::pair(b, a)}) {
    work.around(v, [&, gone = other](Index h) {
      const Index wall = of(work.face(h));
      if (wall != none && work.to(h) != gone && work.apex(h) != gone &&
          std::ranges::find(walls, wall) == walls.end()) {
        walls.push_back(wall);
      }
    });
  }
  const auto lies_in_all = [&](const Vec3& p) {
    return std::ranges::all_of(walls, [&](Index wall) { return planes_[wall].has(p); });
  };
  for (const Index v : {a, b}) {
    if (point == work.point(v) && lies_in_all(point)) return point;
  }
  // Gram and Schmidt: each step is along the planes before, and the steepest plane comes first.
  Vec3 settled = point;
  std::vector<Vec3> ways;
  for (const Index wall : walls) ways.push_back(planes_[wall].normal);
  for (int round = 0; round < 3 && !walls.empty(); ++round) {
    const auto steepest = std::ranges::max_element(ways, {}, [](const Vec3& way) { return dot(way, way); });
    if (norm(*steepest) < parallel_sine) break;
    const Vec3 way = unit(*steepest);
    const Plane& plane = planes_[walls[steepest - ways.begin()]];
    settled = settled - plane.height(settled) / dot(plane.normal, way) * way;
    for (Vec3& other : ways) other = other - dot(other, way) * way;
  }
  return lies_in_all(settled) ? std::optional(settled) : std::nullopt;
}

void Walls::release(const WorkMesh& work, Index v) {
  if (empty()) return;
  work.around(v, [&](Index h) {
    const Index wall = of(work.face(h));
    if (wall != none && !planes_[wall].has(work.point(v))) wall_[work.face(h)] = none;
  });
}

}  // namespace seamline
