#include "prepare/shape/plane_fit.h"

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/solve/dense.hpp>

namespace seamline::shape {
namespace {

constexpr std::size_t sample_count = 1024;
/// The cosine of 40 degrees. Coarse facets differ by less, and a surface that merely passes by differs by
/// more.
constexpr double same_slope = 0.766;
/// Over the root of the area: what a file with six digits, or in single precision, rounds away.
constexpr double rounding = 2e-5;
/// With a smaller share of the vertices on each other, it may be chance or the vertices in the plane itself.
constexpr double least_exact_share = 0.25;

std::vector<Vec3> used_points(const Mesh& mesh) {
  std::vector<bool> used(mesh.positions.size());
  std::vector<Vec3> points;
  for (const Triangle& t : mesh.triangles) {
    for (const Index v : t) {
      if (!used[v]) points.push_back(mesh.positions[v]);
      used[v] = true;
    }
  }
  return points;
}

BoxTree<3> tree_of(const std::vector<Vec3>& points) {
  std::vector<BoxTree<3>::Item> items(points.size());
  for (Index i = 0; i < items.size(); ++i) items[i] = {{points[i], points[i]}, i};
  return BoxTree<3>(std::move(items));
}

}  // namespace

SurfaceFit::SurfaceFit(const Mesh& mesh) : mesh_(mesh), size_(std::sqrt(surface_area(mesh))), closest_(mesh) {
  const std::vector<Foot> feet = spread_samples(mesh, sample_count);
  constexpr std::size_t golden_stride = 633;
  for (std::size_t i = 0; i < sample_count; ++i) {
    const Foot& foot = feet[i * golden_stride % feet.size()];
    const Vec3 at = position_of(mesh, foot);
    // Off the edges, where it would have two normals.
    samples_.push_back({at + 0.01 * (mesh.centre(foot.face) - at), unit_or_zero(mesh.normal(foot.face))});
  }
}

Nearest SurfaceFit::partner(const Plane& plane, const Sample& sample, double reach) const {
  const Nearest found = closest_.nearest_within(plane.image(sample.at), reach);
  if (found.foot.face == none) return {};
  const double slope = dot(plane.turned(sample.normal), unit_or_zero(mesh_.normal(found.foot.face)));
  // Two loose sheets may face either way. But a sheet that lies in the plane is not its own image.
  const bool apart = std::abs(plane.height(sample.at)) > reach;
  return (apart ? std::abs(slope) : slope) > same_slope ? found : Nearest{};
}

Match SurfaceFit::match(const Plane& plane, std::size_t probes) const {
  const double reach = match_reach * size_, weight = 1 / static_cast<double>(probes);
  Match sum;
  for (const Sample& sample : samples().first(probes)) {
    const Nearest found = partner(plane, sample, reach);
    if (found.foot.face == none) continue;
    sum.share += weight;
    sum.score += weight * (1 - std::sqrt(found.squared_distance) / reach);
  }
  return sum;
}

double SurfaceFit::step(Plane& plane, std::size_t probes, double reach) const {
  const std::array<Vec3, 2> ways = across(plane.normal);
  Matrix3 system{};
  Vec3 right{};
  std::vector<double> distances;
  for (const Sample& sample : samples().first(probes)) {
    const Nearest found = partner(plane, sample, reach);
    if (found.foot.face == none) continue;
    const Vec3 normal = unit(mesh_.normal(found.foot.face));
    const Vec3 arm = (1 / size_) * (sample.at - plane.point);
    const double along = dot(normal, plane.normal), height = dot(arm, plane.normal);
    const auto tilt = [&](const Vec3& way) { return dot(way, arm) * along + height * dot(normal, way); };
    const Vec3 slope = 2 * Vec3{tilt(ways[0]), tilt(ways[1]), -along};
    const double weight = std::pow(1 - found.squared_distance / (reach * reach), 2);
    add_outer(system, weight, slope, slope);
    right += weight * dot(normal, plane.image(sample.at) - position_of(mesh_, found.foot)) / size_ * slope;
    distances.push_back(std::sqrt(found.squared_distance));
  }
  if (!(trace(system) > tie)) return 0;
  // Damped, since the mirror of a ball or a rod is free to turn or slide.
  const double damping = 1e-4 * trace(system);
  for (int i = 0; i < 3; ++i) system[i][i] += damping;
  const Vec3 move = times(inverse(system), right);
  plane = {unit(plane.normal + move[0] * ways[0] + move[1] * ways[1]),
           plane.point + move[2] * size_ * plane.normal};
  const auto median = distances.begin() + distances.size() / 2;
  std::nth_element(distances.begin(), median, distances.end());
  return *median;
}

Plane SurfaceFit::pulled_in(Plane plane, std::size_t probes) const {
  for (const double widening : {5.0, 4.0, 3.0, 2.0, 1.5, 1.0})
    step(plane, probes, widening * match_reach * size_);
  return plane;
}

Plane SurfaceFit::settled(Plane plane) const {
  constexpr double tukey_over_median = 5;
  double reach = 1.5 * match_reach * size_;
  for (int round = 0; round < 8 && reach > rounding * size_; ++round)
    reach = std::min(reach, tukey_over_median * step(plane, sample_count / 2, reach));
  return plane;
}

VertexFit::VertexFit(const Mesh& mesh)
    : size_(std::sqrt(surface_area(mesh))), points_(used_points(mesh)), tree_(tree_of(points_)) {}

std::vector<VertexFit::Pair> VertexFit::pairs(const Plane& plane) const {
  const std::size_t count = std::min(points_.size(), sample_count);
  std::vector<Pair> all;
  for (std::size_t i = 0; i < count; ++i) {
    Pair pair{match_reach * size_, points_[i * points_.size() / count], {}};
    const Vec3 image = plane.image(pair.from);
    const auto offer = [&](Index v) {
      const double gap = norm(points_[v] - image);
      if (gap < pair.gap) pair = {gap, pair.from, points_[v]};
      return gap * gap;
    };
    tree_.nearest(image, offer, pair.gap * pair.gap);
    all.push_back(pair);
  }
  std::stable_sort(all.begin(), all.end(), [](const Pair& a, const Pair& b) { return a.gap < b.gap; });
  return all;
}

std::optional<ExactPlane> VertexFit::snapped(const Plane& plane) const {
  Plane fitted = plane;
  std::vector<Pair> all = pairs(plane);
  const auto least = static_cast<std::size_t>(least_exact_share * static_cast<double>(all.size()));
  const auto within = [&](double gap) {
    const auto is_near = [&](const Pair& pair) { return pair.gap < gap; };
    return std::span(all.begin(), std::partition_point(all.begin(), all.end(), is_near));
  };
  // A plane that is exact already stays as it is, to the last digit.
  for (int round = 0; round < 4 && all[least].gap > tie * tie * size_; ++round) {
    const auto close = within(std::clamp(2 * all[least].gap, rounding * size_, match_reach * size_));
    if (close.size() <= least) return std::nullopt;
    // The reflection with the least squared gaps.
    Vec3 shift{};
    for (const Pair& pair : close) shift += (pair.from - plane.point) + (pair.to - plane.point);
    const Vec3 middle = plane.point + 0.5 / static_cast<double>(close.size()) * shift;
    Matrix3 moments{};
    for (const Pair& pair : close) {
      add_outer(moments, 1, pair.from - middle, pair.to - middle);
      add_outer(moments, 1, pair.to - middle, pair.from - middle);
    }
    fitted = Plane{spectrum_of(moments).vectors[2], middle}.near(plane.point);
    all = pairs(fitted);
  }
  const auto exact = within(rounding * size_);
  const auto moves = [&](const Pair& pair) { return pair.from != pair.to; };
  if (exact.size() <= least || std::none_of(exact.begin(), exact.end(), moves)) return std::nullopt;
  return ExactPlane{fitted, static_cast<double>(exact.size()) / static_cast<double>(all.size())};
}

}  // namespace seamline::shape
