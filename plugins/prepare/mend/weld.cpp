#include <seamline/geometry/mesh/box_tree.hpp>
#include "common/point_set.h"
#include "prepare/mend/steps.h"

namespace seamline {
namespace {

/// Among so many neighbours, further ones would join nothing more.
constexpr std::size_t most_neighbours = 32;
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

/// The sides that no other face has on its edge, ascending.
std::vector<Index> open_sides(const Soup& soup) {
  const EdgeGroups edges(soup, parallel_select<Index>(soup.twin.size(), [&](Index side) {
                           const Index twin = soup.twin[side];
                           return (twin == none || soup.is_collapsed(twin / 3)) &&
                                  !soup.is_collapsed(side / 3);
                         }));
  std::vector<Index> open;
  for (std::size_t e = 0; e < edges.size(); ++e) {
    if (edges[e].size() == 1) open.push_back(edges[e][0]);
  }
  std::sort(open.begin(), open.end());
  return open;
}

/// The open ends of needles shrink first, or they would hold back the vertices there.
void join_needle_ends(const Soup& soup, std::span<const Index> open, DisjointSets& same) {
  const Mesh mesh = soup.mesh();
  for (const Index side : open) {
    if (soup.is_short(mesh.length(side), mesh.length(next_side(side))) &&
        soup.is_empty(soup.points(side / 3)))
      same.join(soup.from(side), soup.to(side));
  }
}

/// How far each place may move: 0 unless it is on an open side.
std::vector<double> reaches(const Soup& soup, std::span<const Index> open, double gap) {
  std::vector<double> reach(soup.place.size());
  for (const Index side : open) reach[soup.from(side)] = reach[soup.to(side)] = gap;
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
  std::vector<std::vector<std::array<Index, 2>>> blocks(open.size() / block_size + 1);
  parallel_each(open.size(), [&](std::size_t i) {
    const Index v = open[i];
    const Vec3& p = positions[v];
    const auto is_near = [&](const Box<3>& box) {
      for (int k = 0; k < 3; ++k) {
        if (box.low[k] - p[k] > reach[v] || p[k] - box.high[k] > reach[v]) return false;
      }
      return true;
    };
    auto& pairs = blocks[i / block_size];
    std::size_t seen = 0;
    tree.any(is_near, [&](Index other) {
      if (other < v && norm(positions[other] - p) <= std::min(reach[v], reach[other]))
        pairs.push_back({v, other});
      return other < v && ++seen == most_neighbours;
    });
  });
  for (const auto& pairs : blocks) {
    for (const auto& [a, b] : pairs) same.join(a, b);
  }
}

}  // namespace

std::vector<Index> weld_points(Soup& soup, const MendOptions& options) {
  DisjointSets same(soup.place.size());
  const auto update = [&] {
    for (Index v = 0; v < soup.place.size(); ++v) soup.place[v] = same.find(v);
  };
  if (options.weld) join_equal_points(soup.input, same);
  update();
  std::vector<Index> open = open_sides(soup);
  if (options.weld && options.gap > 0 && !open.empty()) {
    if (!options.keep_faces) join_needle_ends(soup, open, same);
    update();
    join_near_points(soup.input.positions, reaches(soup, open, options.gap * std::sqrt(soup.area)), same);
    update();
    open = open_sides(soup);
  }
  return open;
}

void find_places(Soup& soup, const MendOptions& options, Mends& mends) {
  const std::vector<Index> open = weld_points(soup, options);
  std::vector<std::uint8_t> empty(soup.triangles.size());
  for (std::size_t i = 1; i < open.size(); ++i) {  // With two open sides, a face joins nothing.
    const Index face = open[i] / 3;
    if (face == open[i - 1] / 3 && soup.is_empty(soup.points(face))) empty[face] = 1;
  }
  for (Index f = 0; f < empty.size(); ++f) {
    if (soup.is_collapsed(f)) empty[f] = 1;
    if (empty[f] == 0) continue;
    mends.empty_faces.add([&] { return soup.face_spot(f); });
    mends.empty_share += soup.input.area(f) / soup.area;
  }
  soup.drop(empty);
}

}  // namespace seamline
