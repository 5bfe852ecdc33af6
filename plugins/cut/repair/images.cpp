#include "cut/repair/images.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>
#include "cut/repair/nearest_sides.h"

namespace seamline {
namespace {

/// On a coarse mesh, a strip is also too narrow below so many edges.
constexpr double least_edges = 2;

using Polyline = std::vector<Vec3>;

double distance_to(const Polyline& line, const Vec3& point) {
  double squared = infinity;
  for (std::size_t i = 1; i < line.size(); ++i)
    squared = std::min(squared, squared_distance(point, line[i - 1], line[i]));
  return std::sqrt(squared);
}

class Tracer {
 public:
  Tracer(const Mesh& mesh, std::span<const std::uint8_t> seam)
      : mesh_(mesh), onwards_(mesh.positions.size()), is_cut_(mesh.positions.size()) {
    for (Index side = 0; side < seam.size(); ++side) {
      const Index from = tail(mesh.triangles, side);
      const bool open = seam[side] != 0 || mesh.twin[side] == none;
      if (open) is_cut_[from] = true;
      if (!open) onwards_[from].push_back(head(mesh.triangles, side));
    }
    was_cut_ = is_cut_;
  }

  void add(const Chain& chain) {
    for (const Index v : chain) is_cut_[v] = true;
  }

  /// The mean length of the edges at the chain's vertices.
  double edge_length(const Chain& chain) const {
    Vec2 sum{};
    for (const Index v : chain) {
      for (const Index next : onwards_[v]) sum += Vec2{norm(mesh_.positions[next] - mesh_.positions[v]), 1};
    }
    return sum[0] / sum[1];
  }

  /// The image of a chain's end. Within `reach`, a vertex on another image goes first, or on any cut if the
  /// end is.
  Index nearest(Index end, const Vec3& point, double reach) const {
    std::tuple<bool, double, Index> best{true, infinity, none};
    for (Index v = 0; v < onwards_.size(); ++v) {
      const double distance = norm(mesh_.positions[v] - point);
      const bool draws = was_cut_[end] ? is_cut_[v] : is_cut_[v] && !was_cut_[v];
      if (!onwards_[v].empty() && (was_cut_[end] || !was_cut_[v]))
        best = std::min(best, {!draws || distance > reach, distance, v});
    }
    return std::get<Index>(best);
  }

  /// Within `width` of the line. Empty if there is no way.
  Chain trace(Index first, Index last, const Polyline& line, double width) const {
    if (first == none || last == none) return {};
    ShortestPaths paths(onwards_.size());
    paths.add_source(last);
    paths.spread([&](Index v) {
      if (v == first) return paths.stop();
      if (is_cut_[v] && v != last) return;
      for (const Index next : onwards_[v]) {
        const double off = distance_to(line, mesh_.positions[next]) / width;
        if (off < 1) paths.step(v, next, (1 + off) * norm(mesh_.positions[next] - mesh_.positions[v]));
      }
    });
    return paths.path(first);
  }

 private:
  const Mesh& mesh_;
  std::vector<std::vector<Index>> onwards_;
  std::vector<bool> is_cut_;
  std::vector<bool> was_cut_;  ///< Before any image.
};

}  // namespace

std::vector<Chain> images_of(const Mesh& mesh, std::span<const std::uint8_t> seam, const Chain& chain,
                             std::span<const Motion> group) {
  Tracer tracer(mesh, seam);
  const double width =
      std::max(least_edges * tracer.edge_length(chain), narrowest_strip * std::sqrt(surface_area(mesh)));
  std::vector<Chain> images;
  std::vector<Polyline> lines;
  for (const Motion& motion : group) {
    Polyline line;
    for (const Index v : chain) line.push_back(motion(mesh.positions[v]));
    const auto is_same = [&](const Polyline& other) {
      return std::all_of(line.begin(), line.end(),
                         [&](const Vec3& point) { return distance_to(other, point) < width; });
    };
    if (std::any_of(lines.begin(), lines.end(), is_same)) continue;
    const Chain image = lines.empty()
                            ? chain
                            : tracer.trace(tracer.nearest(chain.front(), line.front(), width),
                                           tracer.nearest(chain.back(), line.back(), width), line, width);
    if (image.size() < 2) continue;
    tracer.add(image);
    images.push_back(image);
    lines.push_back(line);
  }
  return images;
}

double share_without_images(const Mesh& mesh, std::span<const std::uint8_t> seam,
                            std::span<const std::uint8_t> exempt, std::span<const Motion> group) {
  const std::vector<Index> sides = parallel_select<Index>(
      seam.size(), [&](Index side) { return seam[side] != 0 && side < mesh.twin[side]; });
  if (sides.empty()) return 0;
  const NearestSides nearest(mesh, sides);
  const double reach = narrowest_strip * std::sqrt(surface_area(mesh));
  Vec2 lengths{};
  for (const Index side : sides) {
    const auto is_far = [&](const Motion& motion) {
      return nearest.distance(motion(mesh.corner(side))) > reach;
    };
    const bool lacks =
        (exempt.empty() || exempt[side] == 0) && std::any_of(group.begin(), group.end(), is_far);
    lengths += mesh.length(side) * Vec2{lacks ? 1.0 : 0.0, 1};
  }
  return lengths[0] / lengths[1];
}

}  // namespace seamline
