#include <seamline/geometry/mesh/intrinsic.hpp>

#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/base/parallel.hpp>

namespace seamline {
namespace {

/// Share of the mean edge. Cotangents then stay below about 1e8, which leaves a solve eight good digits.
constexpr double mollifying_margin = 1e-8;

/// Twice the dot product of the two sides that face side k.
double facing(const Vec3& l, int k) {
  const double a = l[(k + 1) % 3];
  const double b = l[(k + 2) % 3];
  const double larger = std::max(a, b);
  const double smaller = std::min(a, b);
  return (larger - l[k]) * (larger + l[k]) + smaller * smaller;
}

double shortfall(const Vec3& l, double margin) {
  return std::max(0.0, margin - (l[0] + l[1] + l[2] - 2 * std::max({l[0], l[1], l[2]})));
}

}  // namespace

Vec3 fattened(const Vec3& lengths, double margin) {
  const double gain = shortfall(lengths, margin);
  return lengths + Vec3{gain, gain, gain};
}

Intrinsic intrinsic_of(const Chart& chart, const Mesh& mesh) {
  const std::size_t faces = chart.faces.size();
  Intrinsic surface{chart.vertices.size(), chart.triangles, std::vector<Vec3>(faces)};
  const double total = parallel_sum(faces, [&](std::size_t f) {
    const Index side = 3 * chart.faces[f];
    const Vec3& l = surface.lengths[f] = {mesh.length(side), mesh.length(side + 1), mesh.length(side + 2)};
    return l[0] + l[1] + l[2];
  });
  const double margin = total > 0 ? mollifying_margin * total / (3 * static_cast<double>(faces)) : 1;
  double gain = 0;
  for (const Vec3& l : surface.lengths) gain = std::max(gain, shortfall(l, margin));
  if (gain > 0) {
    for (Vec3& l : surface.lengths) l += {gain, gain, gain};
  }
  return surface;
}

double triangle_area(const Vec3& lengths) {
  // Heron's formula in Kahan's order, which stays accurate for needles.
  const double a = std::max({lengths[0], lengths[1], lengths[2]});
  const double b =
      std::max(std::min(lengths[0], lengths[1]), std::min(std::max(lengths[0], lengths[1]), lengths[2]));
  const double c = std::min({lengths[0], lengths[1], lengths[2]});
  return std::sqrt((a + (b + c)) * (c - (a - b)) * (c + (a - b)) * (a + (b - c))) / 4;
}

std::vector<double> angle_sums(const Intrinsic& surface) {
  std::vector<double> sums(surface.vertex_count);
  for (std::size_t f = 0; f < surface.triangles.size(); ++f) {
    const Vec3& l = surface.lengths[f];
    const double sine = 4 * triangle_area(l);
    const double first = pi / 2 - std::atan(facing(l, 1) / sine);
    const double second = pi / 2 - std::atan(facing(l, 2) / sine);
    sums[surface.triangles[f][0]] += first;
    sums[surface.triangles[f][1]] += second;
    sums[surface.triangles[f][2]] += pi - first - second;
  }
  return sums;
}

std::vector<double> vertex_areas(const Intrinsic& surface, std::size_t face_count) {
  std::vector<double> areas(surface.vertex_count);
  for (std::size_t f = 0; f < face_count; ++f) {
    const double third = triangle_area(surface.lengths[f]) / 3;
    for (const Index v : surface.triangles[f]) areas[v] += third;
  }
  return areas;
}

std::vector<double> area_shares(const Intrinsic& surface, std::size_t face_count) {
  std::vector<double> shares = vertex_areas(surface, face_count);
  const double area = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= area;
  return shares;
}

Intrinsic delaunay(Intrinsic surface) {
  constexpr double flip_margin =
      1e-6;  // Share of the two cotangents' sum, so that the diagonals of rectangles stay.
  std::vector<Index> twin = find_twins(surface.triangles, surface.vertex_count);
  const auto cotangent = [&](Index side) {
    return facing(surface.lengths[side / 3], side % 3) / (4 * triangle_area(surface.lengths[side / 3]));
  };
  const auto angle_at = [&](Index corner) { return pi / 2 - std::atan(cotangent(next_side(corner))); };
  std::vector<Index> suspects =
      parallel_select<Index>(twin.size(), [&](Index side) { return twin[side] < side; });
  for (std::size_t budget = 64 * twin.size(); !suspects.empty() && budget > 0; --budget) {
    const Index side = suspects.back();
    suspects.pop_back();
    const Index other = twin[side];
    if (other == none || cotangent(side) + cotangent(other) > -flip_margin) continue;
    if (tail(surface.triangles, previous_side(side)) == tail(surface.triangles, previous_side(other)))
      continue;
    const std::array<Index, 4> rim = rim_of(side, other);
    const std::array<double, 4> l{surface.length(rim[0]), surface.length(rim[1]), surface.length(rim[2]),
                                  surface.length(rim[3])};
    const double half = std::sin((angle_at(side) + angle_at(next_side(other))) / 2);
    const double diagonal = std::sqrt((l[0] - l[1]) * (l[0] - l[1]) + 4 * l[0] * l[1] * half * half);
    const Vec3 first{l[0], l[1], diagonal};
    const Vec3 second{l[2], l[3], diagonal};
    if (!(triangle_area(first) > 0 && triangle_area(second) > 0)) continue;
    for (const Index moved : flip_edge(surface.triangles, twin, side)) suspects.push_back(moved);
    surface.lengths[side / 3] = first;
    surface.lengths[other / 3] = second;
  }
  return surface;
}

SymmetricMatrix cotan_laplacian(const Intrinsic& surface) {
  // Each side is filed under its higher end, which leaves room for the columns to be merged in place.
  const std::size_t n = surface.vertex_count;
  Buckets<std::pair<int, double>> columns(n, [&](const auto& expect) {
    for (const Triangle& t : surface.triangles) {
      for (int k = 0; k < 3; ++k) expect(std::max(t[k], t[(k + 1) % 3]));
    }
  });
  std::vector<double> diagonal(n);
  for (std::size_t f = 0; f < surface.triangles.size(); ++f) {
    const Triangle& t = surface.triangles[f];
    const double factor = 1 / (8 * triangle_area(surface.lengths[f]));
    for (int k = 0; k < 3; ++k) {
      const Index a = t[k];
      const Index b = t[(k + 1) % 3];
      const double weight = factor * facing(surface.lengths[f], k);
      columns.add(std::max(a, b), {static_cast<int>(std::min(a, b)), -weight});
      diagonal[a] += weight;
      diagonal[b] += weight;
    }
  }

  SymmetricMatrix matrix{std::vector<int>(n + 1), {}, {}};
  parallel_each(n, [&](std::size_t j) {
    const auto begin = columns[j].begin();
    const auto end = columns[j].end();
    std::sort(begin, end, [](const auto& a, const auto& b) { return a.first < b.first; });
    auto out = begin;
    for (auto in = begin; in != end; ++in) {
      if (out != begin && out[-1].first == in->first) {
        out[-1].second += in->second;
      } else {
        *out++ = *in;
      }
    }
    matrix.start[j + 1] = static_cast<int>(out - begin) + 1;
  });
  std::partial_sum(matrix.start.begin(), matrix.start.end(), matrix.start.begin());
  matrix.row.resize(matrix.start[n]);
  matrix.value.resize(matrix.start[n]);
  parallel_each(n, [&](std::size_t j) {
    const int last = matrix.start[j + 1] - 1;
    for (int k = matrix.start[j]; k < last; ++k) {
      std::tie(matrix.row[k], matrix.value[k]) = columns[j][k - matrix.start[j]];
    }
    matrix.row[last] = static_cast<int>(j);
    matrix.value[last] = diagonal[j];
  });
  return matrix;
}

}  // namespace seamline
