#include "flatten/bff/sphere.h"

#include <fmt/format.h>

#include <map>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/matrix3.hpp>

namespace seamline {
namespace {

/// The rim of the removed faces becomes a circle, so they should be close to a regular polygon already. And
/// they should lie near the middle: seen from one end of a long shape, the other shrinks beyond all digits.
Index choose_pole(const Intrinsic& surface, const Chart& chart, const Mesh& mesh,
                  const std::vector<double>& shares) {
  Vec3 centre{};
  for (Index v = 0; v < shares.size(); ++v) centre += shares[v] * mesh.positions[chart.vertices[v]];
  const auto distance = [&](Index v) { return norm(mesh.positions[chart.vertices[v]] - centre); };
  double furthest = 0;
  for (Index v = 0; v < shares.size(); ++v) furthest = std::max(furthest, distance(v));
  std::vector<Box<2>> sizes(
      surface.vertex_count);  // The ranges of length of the spokes, and of the rim's edges.
  std::vector<int> valence(surface.vertex_count);
  for (Index side = 0; side < 3 * surface.triangles.size(); ++side) {
    sizes[tail(surface.triangles, side)].add(Vec2{surface.length(side), surface.length(next_side(side))});
    ++valence[tail(surface.triangles, side)];
  }
  const auto flaw = [&](Index v) {
    const double unevenness =
        std::log(sizes[v].high[0] / sizes[v].low[0] * sizes[v].high[1] / sizes[v].low[1]);
    return std::min(unevenness, 2.0) + (valence[v] < 5 ? 0.5 : 0) + 4 * distance(v) / furthest;
  };
  Index best = 0;
  for (Index v = 1; v < surface.vertex_count; ++v) best = flaw(v) < flaw(best) - 1e-9 ? v : best;
  return best;
}

/// The map to the unit disk of all but `pole`, whose own entry means nothing.
std::vector<Vec2> to_disk(const Intrinsic& surface, Index pole, bool by_delaunay,
                          const ShapeOptions& options) {
  const auto last = static_cast<Index>(surface.vertex_count - 1);
  const auto renamed = [&](Index v) { return v == last ? pole : v; };
  Intrinsic rest{last, {}, {}};
  std::map<Index, std::pair<Index, double>> rim;  // From each vertex: the next, and the length.
  for (Index face = 0; face < surface.triangles.size(); ++face) {
    const Triangle& t = surface.triangles[face];
    if (const auto k = std::find(t.begin(), t.end(), pole) - t.begin(); k < 3) {
      rim[renamed(t[(k + 2) % 3])] = {renamed(t[(k + 1) % 3]), surface.lengths[face][(k + 1) % 3]};
    } else {
      rest.triangles.push_back({renamed(t[0]), renamed(t[1]), renamed(t[2])});
      rest.lengths.push_back(surface.lengths[face]);
    }
  }
  std::vector<Index> boundary;
  std::vector<double> lengths;
  for (Index v = rim.begin()->first; boundary.size() < rim.size(); v = rim.at(v).first) {
    boundary.push_back(v);
    lengths.push_back(rim.at(v).second);
  }
  const ConformalDisk disk(by_delaunay ? delaunay(std::move(rest)) : std::move(rest), boundary,
                           std::move(lengths));
  std::vector<Vec2> points = disk.extend(fit_circle(disk, options).points, Extension::harmonic);
  points.push_back(points[std::min(pole, last - 1)]);
  return points;
}

/// Forcing the few vertices of the rim onto a circle shears the whole map alike. This applies the linear
/// map that leaves the least angle error, by the mean of the faces' metrics.
void take_out_shear(std::vector<Vec2>& plane, const Intrinsic& surface, Index pole) {
  Vec3 metric{};
  for (std::size_t f = 0; f < surface.triangles.size(); ++f) {
    const Triangle& t = surface.triangles[f];
    const double flat = orient(plane[t[0]], plane[t[1]], plane[t[2]]);
    if (std::count(t.begin(), t.end(), pole) > 0 || flat <= 0) continue;
    const Vec3& l = surface.lengths[f];
    Vec3 own{};  // J J' up to a factor, by the cotangent formula.
    for (int k = 0; k < 3; ++k) {
      const Vec2 side = plane[t[(k + 1) % 3]] - plane[t[k]];
      own += (dot(l, l) - 2 * l[k] * l[k]) * Vec3{side[0] * side[0], side[0] * side[1], side[1] * side[1]};
    }
    metric += (triangle_area(l) / (own[0] + own[2])) * own;
  }
  const double root = std::sqrt(metric[0] * metric[2] - metric[1] * metric[1]);
  if (!(root > 0)) return;
  const Vec3 m =
      (0.5 / root) * Vec3{metric[2] + root, -metric[1], metric[0] + root};  // Its inverse square root.
  for (Vec2& p : plane) p = {m[0] * p[0] + m[1] * p[1], m[1] * p[0] + m[2] * p[1]};
}

/// Centred on the weighted mean, and scaled so that the surface is spread about the equator.
std::vector<Vec3> to_sphere(const std::vector<Vec2>& plane, Index pole, const std::vector<double>& shares) {
  Vec2 centre{};
  for (Index v = 0; v < plane.size(); ++v)
    centre += (v == pole ? 0 : shares[v] / (1 - shares[pole])) * plane[v];
  double log_radius = 0;
  for (Index v = 0; v < plane.size(); ++v)
    log_radius += v == pole ? 0 : shares[v] * std::log(norm(plane[v] - centre) + 1e-12);
  std::vector<Vec3> points;
  for (const Vec2& point : plane) {
    const Vec2 p = std::exp(-log_radius) * (point - centre);
    points.push_back(unit(Vec3{2 * p[0], 2 * p[1], 1 - dot(p, p)}));
  }
  points[pole] = {0, 0, -1};
  return points;
}

void centre_by_moebius(std::vector<Vec3>& points, const std::vector<double>& shares) {
  for (int round = 0; round < 500; ++round) {
    Vec3 centre{};
    for (std::size_t v = 0; v < points.size(); ++v) centre += shares[v] * points[v];
    if (norm(centre) < 1e-12) return;
    // Newton's step, if the points are spread evenly.
    parallel_each(points.size(),
                  [&](std::size_t v) { points[v] = moebius_away_from(0.75 * centre, points[v]); });
  }
}

bool is_folded(const Triangle& t, const std::vector<Vec3>& p) {
  return dot(p[t[0]], cross(p[t[1]] - p[t[0]], p[t[2]] - p[t[0]])) <= 0;
}

std::size_t count_folds(const Chart& chart, const std::vector<Vec3>& points) {
  return std::count_if(chart.triangles.begin(), chart.triangles.end(),
                       [&](const Triangle& t) { return is_folded(t, points); });
}

/// Moves the corners of folded faces to the middle of their neighbours. If folds remain, nothing changes.
void smooth_folds(std::vector<Vec3>& points, std::span<const Triangle> triangles) {
  std::vector<Vec3> p = points;
  std::vector<bool> loose(p.size());
  for (int round = 0; round < 50; ++round) {
    const auto folded =
        parallel_select<Index>(triangles.size(), [&](std::size_t f) { return is_folded(triangles[f], p); });
    if (folded.empty()) {
      points = std::move(p);
      return;
    }
    for (const Index face : folded) {
      for (const Index v : triangles[face]) loose[v] = true;
    }
    std::vector<Vec3> sums = p;
    for (Index side = 0; side < 3 * triangles.size(); ++side)
      sums[tail(triangles, side)] += p[head(triangles, side)];
    for (std::size_t v = 0; v < p.size(); ++v) p[v] = loose[v] && norm(sums[v]) > 0 ? unit(sums[v]) : p[v];
  }
}

/// By Newton's iteration for the orthogonal factor of the covariance.
void align_with_model(std::vector<Vec3>& points, const std::vector<double>& shares, const Chart& chart,
                      const Mesh& mesh) {
  std::array<Vec3, 3> rows{};
  for (std::size_t v = 0; v < points.size(); ++v) {
    const Vec3 offset = mesh.positions[chart.vertices[v]] - mesh.positions[chart.vertices[0]];
    for (int k = 0; k < 3; ++k) rows[k] += (shares[v] * offset[k]) * points[v];
  }
  for (int round = 0; round < 60; ++round) {
    const double determinant = dot(rows[0], cross(rows[1], rows[2]));
    if (!(determinant > 0)) return;
    const double size = std::cbrt(determinant);
    const std::array<Vec3, 3> old = rows;
    for (int k = 0; k < 3; ++k)
      rows[k] = (0.5 / size) * (old[k] + (1 / size) * cross(old[(k + 1) % 3], old[(k + 2) % 3]));
  }
  for (Vec3& p : points) p = unit(Vec3{dot(rows[0], p), dot(rows[1], p), dot(rows[2], p)});
}

/// Per face: whether it goes with the northern half. Stray faces join their neighbours.
std::vector<std::uint8_t> split_at_equator(const Chart& chart, const std::vector<Vec3>& points) {
  std::vector<std::uint8_t> north;
  for (const Triangle& t : chart.triangles)
    north.push_back(points[t[0]][2] + points[t[1]][2] + points[t[2]][2] > 1e-9 ? 1 : 0);
  for (const int half : {0, 1}) {
    std::vector<std::uint8_t> seam(chart.twin.size());
    for (Index side = 0; side < seam.size(); ++side)
      seam[side] = north[side / 3] != north[chart.twin[side] / 3];
    const DisjointSets::Labels pieces = label_pieces(chart.twin, seam);
    std::vector<std::size_t> sizes(pieces.count);
    for (std::size_t f = 0; f < north.size(); ++f) sizes[pieces.of[f]] += north[f] == half ? 1 : 0;
    const auto largest = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
    for (std::size_t f = 0; f < north.size(); ++f) {
      if (north[f] == half && pieces.of[f] != largest) north[f] ^= 1U;
    }
  }
  return north;
}

void project_hemispheres(const Chart& chart, const Mesh& mesh, const std::vector<Vec3>& points,
                         std::vector<Vec2>& uv) {
  const std::vector<std::uint8_t> north = split_at_equator(chart, points);
  double area = 0;
  double flat_area = 0;
  for (Index face = 0; face < chart.faces.size(); ++face) {
    const double up = north[face] != 0 ? 1 : -1;
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      const Vec3& p = points[tail(chart.triangles, side)];
      uv[chart.mesh_side(side)] =
          (1 / std::max(1 + up * p[2], 1e-3)) * Vec2{p[0], up * p[1]} + Vec2{-1.25 * up, 0};
    }
    area += mesh.area(chart.faces[face]);
    flat_area += std::abs(flat_orientation(uv, chart.faces[face])) / 2;
  }
  for (Index side = 0; side < chart.twin.size(); ++side)
    uv[chart.mesh_side(side)] = std::sqrt(area / flat_area) * uv[chart.mesh_side(side)];
}

std::vector<Vec3> map_chart(const Chart& chart, const Mesh& mesh, const ShapeOptions& options) {
  if (!chart.loops.empty() || chart.genus() > 0 || chart.vertices.size() < 4) {
    throw Refused(fmt::format("only a closed surface without handles maps to the sphere, not {}",
                              describe(chart, mesh)));
  }
  const Intrinsic surface = intrinsic_of(chart, mesh);
  const std::vector<double> shares = area_shares(surface, chart.faces.size());
  const Index pole = choose_pole(surface, chart, mesh, shares);
  const auto map_with = [&](bool by_delaunay) {
    std::vector<Vec2> plane = to_disk(surface, pole, by_delaunay, options);
    for (int round = 0; options.polish && round < 3; ++round) take_out_shear(plane, surface, pole);
    std::vector<Vec3> mapped = to_sphere(plane, pole, shares);
    centre_by_moebius(mapped, shares);
    if (options.polish) smooth_folds(mapped, chart.triangles);
    return mapped;
  };
  std::vector<Vec3> points = map_with(false);
  // Obtuse faces have negative weights, which can turn a narrow end inside out.
  if (options.polish && count_folds(chart, points) > 0) {
    std::vector<Vec3> other = map_with(true);
    if (count_folds(chart, other) < count_folds(chart, points)) points = std::move(other);
  }
  align_with_model(points, shares, chart, mesh);
  return points;
}

}  // namespace

SphereMap map_to_sphere(const Mesh& mesh, const ShapeOptions& options) {
  const std::vector<Chart> charts = split_into_charts(mesh, {});
  SphereMap map{std::vector<Vec3>(mesh.positions.size()), std::vector<Vec2>(mesh.twin.size())};
  std::vector<std::vector<Vec3>> points(charts.size());
  parallel_for(charts.size(), [&](std::size_t c) {
    points[c] = map_chart(charts[c], mesh, options);
    project_hemispheres(charts[c], mesh, points[c], map.uv);
  });
  for (std::size_t c = 0; c < charts.size(); ++c) {
    const std::vector<Vec3>& p = points[c];
    for (Index v = 0; v < p.size(); ++v) map.points[charts[c].vertices[v]] = p[v];
    map.folded += count_folds(charts[c], p);
  }
  return map;
}

}  // namespace seamline
