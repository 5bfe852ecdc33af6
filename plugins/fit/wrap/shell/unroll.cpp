#include "fit/wrap/shell/unroll.h"

#include <queue>

#include <seamline/geometry/paths/shortest_paths.hpp>
#include <seamline/geometry/plane/flat_triangle.hpp>
#include "cut/repair/self_overlap.h"

namespace seamline::wrapping {
namespace {

/// A ring whose ends meet in the plane to within this stays closed.
constexpr double largest_gap = 1e-3;
/// Two lengths in edges: banks of a slit that are nearer than the first may overlap by the second, which a
/// flattener takes up.
constexpr double near_banks = 2, least_overlap = 0.1;
/// Places of an outline with fewer sides between them belong to one corner.
constexpr std::size_t corner_sides = 8;

/// Per face: the distance from the lines, along the faces.
ShortestPaths depths_of(const Shell& shell) {
  const Mesh mesh = shell.mesh();
  ShortestPaths paths(mesh.triangles.size());
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (shell.line[side] != none) paths.add_source(side / 3);
  }
  paths.spread([&](Index face) {
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      const Index next = mesh.twin[side] / 3;
      if (shell.line[side] == none) paths.step(face, next, norm(mesh.centre(next) - mesh.centre(face)));
    }
  });
  return paths;
}

/// The faces laid down one by one, those far from the lines first. So the fronts meet at narrow places.
struct Unrolled {
  explicit Unrolled(const Shell& shell) : uv(shell.twin.size()), hinge(uv.size() / 3, none) {
    const Mesh mesh = shell.mesh();
    const ShortestPaths depths = depths_of(shell);
    std::vector<Index> roots(hinge.size());
    std::iota(roots.begin(), roots.end(), 0);
    std::ranges::stable_sort(roots, std::greater(), [&](Index face) { return depths.distance(face); });
    std::vector<bool> seen(hinge.size());
    std::priority_queue<std::pair<double, Index>> queue;
    for (const Index root : roots) {
      if (seen[root]) continue;
      seen[root] = true;
      lay(mesh, 3 * root, {}, {1, 0});
      for (queue.emplace(0, root); !queue.empty();) {
        const Index face = queue.top().second;
        queue.pop();
        for (Index side = 3 * face; side < 3 * face + 3; ++side) {
          const Index other = mesh.twin[side];
          if (shell.line[side] != none || seen[other / 3]) continue;
          seen[other / 3] = true;
          hinge[other / 3] = other;
          lay(mesh, other, uv[next_side(side)], uv[side]);
          queue.emplace(depths.distance(other / 3), other / 3);
        }
      }
    }
  }

  void lay(const Mesh& mesh, Index side, Vec2 start, Vec2 towards) {
    const Vec3 edge = mesh.corner(next_side(side)) - mesh.corner(side);
    const Vec3 apex = mesh.corner(previous_side(side)) - mesh.corner(side);
    const Vec2 way = towards != start ? (1 / norm(towards - start)) * (towards - start) : Vec2{1, 0};
    uv[side] = start;
    uv[next_side(side)] = start + norm(edge) * way;
    uv[previous_side(side)] = start + dot(apex, unit_or_zero(edge)) * way +
                              norm(cross(apex, unit_or_zero(edge))) * quarter_turn(way);
  }

  std::vector<Vec2> uv;      ///< Per corner.
  std::vector<Index> hinge;  ///< Per face: the side that it was laid down by, if any.
};

/// Across the way from one face to another along the hinges.
SelfOverlap overlap_between(const Shell& shell, std::span<const Index> hinge, const FacePair& faces) {
  std::array<std::vector<Index>, 2> ways;
  for (int k = 0; k < 2; ++k) {
    for (ways[k] = {faces[k]}; hinge[ways[k].back()] != none;)
      ways[k].push_back(shell.twin[hinge[ways[k].back()]] / 3);
  }
  while (ways[0].size() > 1 && ways[1].size() > 1 && ways[0].end()[-2] == ways[1].end()[-2]) {
    for (auto& way : ways) way.pop_back();
  }
  std::vector<Index>& way = ways[0];
  way.insert(way.end(), ways[1].rbegin() + 1, ways[1].rend());
  constexpr std::size_t span = 4;
  SelfOverlap cuts;
  for (std::size_t at = way.size() / 6; at < way.size() - way.size() / 6; ++at) {
    cuts.push_back({way[at], shell.mesh().centre(way[std::min(at + span, way.size() - 1)]) -
                                 shell.mesh().centre(way[at - std::min(at, span)])});
  }
  return cuts;
}

/// Pairs of faces at free seams that are near each other in the plane, and far along their outline.
std::vector<FacePair> near_misses(const Shell& apart, std::span<const Vec2> uv, double margin) {
  std::vector<FacePair> pairs;
  std::vector<Index> leaving(apart.positions.size(), none);
  for (Index side = 0; side < uv.size(); ++side) {
    if (apart.twin[side] == none) leaving[apart.from(side)] = side;
  }
  for (Index first = 0; first < leaving.size(); ++first) {
    std::vector<Index> loop;
    for (Index v = first; leaving[v] != none; v = apart.to(loop.back()))
      loop.push_back(std::exchange(leaving[v], none));
    for (std::size_t i = 0; i < loop.size(); ++i) {
      for (std::size_t j = i + corner_sides; j < loop.size() && j + corner_sides <= i + loop.size(); ++j) {
        const Index a = loop[i];
        const Index b = loop[j];
        const double reach = margin * apart.size[apart.from(a)];
        const Vec2 gap = uv[b] - uv[a];
        if (dot(gap, gap) < reach * reach && apart.line[a] == free_seam && apart.line[b] == free_seam &&
            cross(uv[next_side(a)] - uv[a], gap) < 0)
          pairs.push_back({a / 3, b / 3});
      }
    }
  }
  return pairs;
}

}  // namespace

bool open_rings(Shell& shell) {
  const Unrolled flat(shell);
  const std::vector<int> lines = shell.degrees();
  std::vector<int> degree = lines;
  std::vector<bool> open(shell.twin.size());
  for (Index side = 0; side < open.size(); ++side) {
    const Index other = shell.twin[side];
    open[side] = shell.line[side] == none && flat.hinge[side / 3] != side && flat.hinge[other / 3] != other;
    degree[shell.from(side)] += open[side] ? 1 : 0;
  }
  for (Index first = 0; first < open.size(); ++first) {  // What leads nowhere closes again.
    for (Index side = first; open[side] && degree[shell.from(side)] == 1;) {
      open[side] = open[shell.twin[side]] = false;
      --degree[shell.from(side)];
      --degree[shell.to(side)];
      each_corner_around(shell.twin, next_side(side), [&](Index c) { side = open[c] ? c : side; });
    }
  }
  bool opened = false;
  for (Index side = 0; side < open.size(); ++side) {
    if (!open[side] || norm(flat.uv[side] - flat.uv[next_side(shell.twin[side])]) <= largest_gap) continue;
    // All of the chain, both ways up to a line.
    for (std::vector<Index> rest{side, shell.twin[side]}; !rest.empty(); opened = true) {
      const Index own = rest.back();
      rest.pop_back();
      shell.set_line(own, free_seam);
      open[own] = open[shell.twin[own]] = false;
      if (lines[shell.to(own)] > 0) continue;
      each_corner_around(shell.twin, next_side(own), [&](Index c) {
        if (open[c]) rest.push_back(c);
      });
    }
  }
  return opened;
}

std::vector<SelfOverlap> find_self_overlaps(const Shell& shell, double margin) {
  Unrolled flat(shell);
  const Apart apart(shell);
  std::vector<Vec3> sums(apart.origin.size());
  for (Index c = 0; c < flat.uv.size(); ++c)
    sums[apart.shell.from(c)] += Vec3{flat.uv[c][0], flat.uv[c][1], 1};
  for (Index c = 0; c < flat.uv.size(); ++c) {
    const Vec3& sum = sums[apart.shell.from(c)];
    flat.uv[c] = {sum[0] / sum[2], sum[1] / sum[2]};
  }
  const Patches patches(shell);
  std::vector<bool> overlapping(patches.count);
  std::vector<SelfOverlap> overlaps;
  std::vector<FacePair> pairs = find_overlaps(shell.twin, shell.seams(), flat.uv);
  std::erase_if(pairs, [&](const FacePair& pair) {
    const auto corners = [&](Index f) {
      return FlatTriangle{flat.uv[3 * f], flat.uv[3 * f + 1], flat.uv[3 * f + 2]};
    };
    const double size = shell.size[shell.triangles[pair[0]][0]];
    return norm(shell.mesh().centre(pair[0]) - shell.mesh().centre(pair[1])) < near_banks * size &&
           !overlap(corners(pair[0]), corners(pair[1]), least_overlap * size);
  });
  if (margin > 0) std::ranges::copy(near_misses(apart.shell, flat.uv, margin), std::back_inserter(pairs));
  for (const FacePair& pair : pairs) {
    if (!overlapping[patches.of[pair[0]]]) overlaps.push_back(overlap_between(shell, flat.hinge, pair));
    overlapping[patches.of[pair[0]]] = true;
  }
  return overlaps;
}

}  // namespace seamline::wrapping
