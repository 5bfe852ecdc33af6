// Dunyach, Vanderhaeghe, Barthe and Botsch, "Adaptive Remeshing for Real-Time Mesh Deformation", 2013: an
// edge of length sqrt(6 e / k - 3 e^2) strays by e from a surface of curvature k. Here e is solved for, to
// give the number of faces, so the second term is left out, and sizes are graded.
#include "prepare/resample/sizing.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>

namespace seamline {
namespace {

/// Finer edges would only trace the facets of the original, and coarser ones leave too few to bend.
constexpr double smallest_size = 0.25;
constexpr double largest_size = 3;

/// An edge length grows by at most this share of the distance, which keeps the faces between well shaped.
constexpr double grading = 0.35;

/// Curvatures below this, over the spacing, are the rounding errors of a plane.
constexpr double flat = 1e-6;

/// The largest along any edge. At a line the surface has no one normal, so the curve's own curvature counts.
double curvature_at(const WorkMesh& work, Index v) {
  const Vec3 normal = work.vertex_normal(v);
  double largest = 0;
  work.around(v, [&](Index h) {
    const Vec3 edge = work.point(work.to(h)) - work.point(v);
    if (!(dot(edge, edge) > 0)) return;
    if (work.role(v) == WorkMesh::Role::free) {
      largest = std::max(largest, 2 * std::abs(dot(normal, edge)) / dot(edge, edge));
    } else if (work.role(v) == WorkMesh::Role::on_curve && work.is_line(h)) {
      const Vec3 before = work.point(v) - work.point(work.to(work.other_line(h)));
      largest = std::max(largest, 2 * angle_between(before, edge) / (norm(before) + norm(edge)));
    }
  });
  return largest;
}

void grade(const WorkMesh& work, std::span<const Index> vertices, double spacing,
           std::vector<double>& sizes) {
  ShortestPaths limits(sizes.size());
  for (const Index v : vertices) limits.add_source(v, sizes[v]);
  limits.spread([&](Index v) {
    work.around(v, [&](Index h) { limits.step(v, work.to(h), grading * work.length(h) / spacing); });
  });
  for (const Index v : vertices) sizes[v] = limits.distance(v);
}

}  // namespace

std::vector<double> sizes_by_curvature(const WorkMesh& work, double spacing) {
  const std::vector<Index> vertices =
      parallel_select<Index>(work.vertex_end(), [&](Index v) { return work.has_vertex(v); });
  std::vector<double> raw(work.vertex_end());
  parallel_each(vertices.size(), [&](std::size_t i) { raw[vertices[i]] = curvature_at(work, vertices[i]); });
  std::vector<double> sizes(raw.size(), 1);
  std::vector<double> areas(raw.size());
  parallel_each(vertices.size(), [&](std::size_t i) {
    const Index v = vertices[i];
    double sum = 0;
    double count = 0;
    work.around(v, [&](Index h) {
      const bool borrows =
          work.role(v) != WorkMesh::Role::free && work.role(work.to(h)) == WorkMesh::Role::free;
      sum += borrows ? std::max(raw[v], raw[work.to(h)]) : (raw[v] + raw[work.to(h)]) / 2;
      ++count;
      if (work.has_face(h)) areas[v] += norm(work.normal(h));
    });
    sizes[v] = 1 / std::sqrt(std::max(spacing * sum / count, flat));
  });

  // The scale at which the sizes, within their limits, give as many faces as size 1 everywhere.
  const auto limited = [&](double size) { return std::clamp(size, smallest_size, largest_size); };
  const auto density = [&](const auto& size_at) {
    return parallel_sum(vertices.size(), [&](std::size_t i) {
      const double size = size_at(vertices[i]);
      return areas[vertices[i]] / (size * size);
    });
  };
  const double even = density([](Index) { return 1.0; });
  double low = flat;
  double high = 1 / flat;
  for (int step = 0; step < 20; ++step) {
    const double scale = std::sqrt(low * high);
    (density([&](Index v) { return limited(scale * sizes[v]); }) > even ? low : high) = scale;
  }
  for (const Index v : vertices) sizes[v] = limited(high * sizes[v]);
  grade(work, vertices, spacing, sizes);
  const double scale = std::sqrt(density([&](Index v) { return sizes[v]; }) / even);
  for (const Index v : vertices) sizes[v] *= scale;
  return sizes;
}

}  // namespace seamline
