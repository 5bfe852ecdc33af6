#include "geometry/box_tree.h"
#include "geometry/point_set.h"
#include "prepare/mend/steps.h"

namespace seamline {
namespace {

/// A face is empty if its height is below both: this share of the model's size, which is about what single
/// precision leaves of a straight line, and this share of its own length.
constexpr double empty_height = 1e-6;
constexpr double empty_aspect = 1e-4;
/// An empty face is a needle, whose short edge shrinks to a point, if that edge is below ten times as much.
constexpr double needle_factor = 10;
/// A vertex moves by less than this share of its shortest edge, so that fine detail survives.
constexpr double local_reach = 0.1;

void join_equal_points(const Mesh& mesh, DisjointSets& same) {
  PointSet points(mesh.positions.size());
  std::vector<Index> first;
  for (Index v = 0; v < mesh.positions.size(); ++v) {
    const Index point = points.add(mesh.positions[v]);
    point == first.size() ? first.push_back(v) : void(same.join(first[point], v));
  }
}

/// Returns a flag per face.
std::vector<std::uint8_t> find_empty_faces(const Soup& soup, DisjointSets& same) {
  const Mesh mesh = soup.mesh();
  const double least_height = empty_height * std::sqrt(soup.area);
  const auto lengths_of = [&](Index f) {
    return Vec3{mesh.length(3 * f), mesh.length(3 * f + 1), mesh.length(3 * f + 2)};
  };
  const auto limit = [&](double longest) { return std::min(least_height, empty_aspect * longest); };
  const auto is_empty = [&](Index f) {
    const Vec3 l = lengths_of(f);
    const double longest = std::max({l[0], l[1], l[2]});
    return 2 * mesh.area(f) <= limit(longest) * longest;
  };
  std::vector<std::uint8_t> empty(mesh.triangles.size());
  for (const Index f : parallel_select<Index>(empty.size(), is_empty)) {
    empty[f] = 1;
    const Vec3 l = lengths_of(f);
    for (Index k = 0; k < 3; ++k) {
      if (l[k] <= needle_factor * limit(std::max({l[0], l[1], l[2]})))
        same.join(mesh.triangles[f][k], mesh.triangles[f][(k + 1) % 3]);
    }
  }
  return empty;
}

/// How far each place may move: 0 unless it is on an edge that is still open.
std::vector<double> reaches(const Soup& soup, std::span<const std::uint8_t> empty, double gap) {
  const EdgeGroups edges(soup, parallel_select<Index>(soup.twin.size(), [&](std::size_t side) {
                           return empty[side / 3] == 0 &&
                                  (soup.twin[side] == none || empty[soup.twin[side] / 3] != 0);
                         }));
  std::vector<double> reach(soup.place.size());
  for (std::size_t e = 0; e < edges.size(); ++e) {
    if (edges[e].size() == 1) reach[soup.from(edges[e][0])] = reach[soup.to(edges[e][0])] = gap;
  }
  const Mesh mesh = soup.mesh();
  for (Index side = 0; side < soup.twin.size(); ++side) {
    double& from = reach[soup.from(side)];
    double& to = reach[soup.to(side)];
    if ((from == 0 && to == 0) || &from == &to) continue;
    from = std::min(from, local_reach * mesh.length(side));
    to = std::min(to, local_reach * mesh.length(side));
  }
  return reach;
}

void join_near_points(std::span<const Vec3> positions, std::span<const double> reach, DisjointSets& same) {
  const std::vector<Index> open =
      parallel_select<Index>(reach.size(), [&](std::size_t v) { return reach[v] > 0; });
  std::vector<BoxTree<3>::Item> items;
  items.reserve(open.size());
  for (const Index v : open) items.push_back({{positions[v], positions[v]}, v});
  const BoxTree<3> tree(std::move(items));
  std::vector<Index> found(open.size(), none);
  parallel_each(open.size(), [&](std::size_t i) {
    const Index v = open[i];
    const Vec3& p = positions[v];
    const auto is_near = [&](const Box<3>& box) {
      for (int k = 0; k < 3; ++k) {
        if (box.low[k] - p[k] > reach[v] || p[k] - box.high[k] > reach[v]) return false;
      }
      return true;
    };
    tree.any(is_near, [&](Index other) {
      if (other < v && norm(positions[other] - p) <= std::min(reach[v], reach[other])) found[i] = other;
      return found[i] != none;
    });
  });
  for (std::size_t i = 0; i < open.size(); ++i) {
    if (found[i] != none) same.join(open[i], found[i]);
  }
}

}  // namespace

void find_places(Soup& soup, const MendOptions& options, Mends& mends) {
  DisjointSets same(soup.place.size());
  const auto update = [&] {
    for (Index v = 0; v < soup.place.size(); ++v) soup.place[v] = same.find(v);
  };
  if (options.weld) join_equal_points(soup.input, same);
  std::vector<std::uint8_t> empty = find_empty_faces(soup, same);
  update();
  if (options.weld && options.gap > 0) {
    join_near_points(soup.input.positions, reaches(soup, empty, options.gap * std::sqrt(soup.area)), same);
    update();
  }
  for (Index f = 0; f < empty.size(); ++f) {
    for (Index side = 3 * f; side < 3 * f + 3; ++side) empty[f] |= soup.from(side) == soup.to(side) ? 1 : 0;
    if (empty[f] == 0) continue;
    mends.empty_faces.add([&] { return soup.face_spot(f); });
    mends.empty_share += soup.input.area(f) / soup.area;
  }
  soup.drop(empty);
}

}  // namespace seamline
