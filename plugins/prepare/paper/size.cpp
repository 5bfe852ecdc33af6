#include "prepare/paper/size.h"

#include <seamline/geometry/mesh/distance.hpp>

namespace seamline {
namespace {

/// All in millimetres.
constexpr double least_face = 3;
constexpr double easy_edge = 15;
/// A model grows until nine edges in ten are this long, but its mean edge to no more than twice an easy one.
constexpr double short_edge = 7;

/// The share of a page that faces cover, between their tabs and the gaps of a net.
constexpr double page_fill = 0.36;

}  // namespace

double least_size(const Mesh& mesh, double tabs) {
  std::vector<std::pair<double, double>> faces;
  for (Index first = 0; first < 3 * mesh.triangles.size(); first += 3) {
    faces.emplace_back(std::max({mesh.length(first), mesh.length(first + 1), mesh.length(first + 2)}),
                       mesh.area(first / 3));
  }
  std::sort(faces.begin(), faces.end());
  auto median = faces.begin();
  for (double rest = surface_area(mesh) / 2; (rest -= median->second) > 0;) ++median;
  return std::max(2 * tabs, size_of(mesh) * least_face / median->first);
}

double size_for_pages(const Mesh& mesh, const Vec2& room, double tabs) {
  std::vector<double> lengths;
  for (Index side = 0; side < 3 * mesh.triangles.size(); ++side) lengths.push_back(mesh.length(side));
  std::sort(lengths.begin(), lengths.end());
  const double mean =
      std::accumulate(lengths.begin(), lengths.end(), 0.0) / static_cast<double>(lengths.size());
  const double easy =
      std::clamp(short_edge / lengths[lengths.size() / 10], easy_edge / mean, 2 * easy_edge / mean);

  const Vec2 inner{std::max(room[0] - 2 * tabs, room[0] / 2), std::max(room[1] - 2 * tabs, room[1] / 2)};
  const double pages = surface_area(mesh) / (page_fill * inner[0] * inner[1]);  // As it is.
  const double filling = std::sqrt(std::ceil(easy * easy * pages) / pages);
  const double unsplit = std::min(inner[0], inner[1]) / lengths.back();
  const double size =
      std::max(size_of(mesh) * std::max(easy, std::min(filling, unsplit)), 1.2 * least_size(mesh, tabs));
  const double step = std::pow(10, std::floor(std::log10(size)) - 1);
  return step * std::floor(size / step + 1e-6);
}

}  // namespace seamline
