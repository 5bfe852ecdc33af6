#include "fit/wrap/shell/edits.h"

#include <map>

#include <seamline/geometry/mesh/folds.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>
#include "fit/wrap/shell/caps.h"

namespace seamline::wrapping {
namespace {

/// Rounding off a crease shows more than its distance says.
constexpr double crease_price = 30;
/// A seam that was only just cut has no bend yet.
constexpr double least_bend = 0.2;
/// Merging across a border of fewer edges would leave a waist.
constexpr double shortest_border = 3;
constexpr std::size_t mergers_tried = 8;
/// A patch with this share of the mean area of its part's patches is worth keeping, however small that is.
constexpr double smallest_of_mean = 0.2;

/// Takes away the loose ends of free seams, and the pins that no line of the target leads to.
void prune(Shell& shell, const Target& target) {
  std::vector<int> degree = shell.degrees();
  const auto is_loose = [&](Index v) { return degree[v] == 1 && !target.is_tip(shell.pin[v]); };
  for (bool changed = true; changed;) {
    changed = false;
    for (Index side = 0; side < shell.line.size(); ++side) {
      if (shell.line[side] != free_seam || !is_loose(shell.from(side))) continue;
      shell.set_line(side, none);
      --degree[shell.from(side)];
      --degree[shell.to(side)];
      changed = true;
    }
  }
  const Stars stars(shell);
  for (Index v = 0; v < degree.size(); ++v) {
    if (stars.line[v] >= free_seam && !target.is_tip(shell.pin[v])) shell.pin[v] = none;
  }
}

/// Makes a seam of the shortest edges from the vertex of `corner` to a line, if there is one.
void slit_from(Shell& shell, Index corner) {
  const std::vector<int> degree = shell.degrees();
  const Index start = shell.from(corner);
  ShortestPaths paths(degree.size());
  paths.add_source(start);
  paths.spread([&](Index v) {
    if (degree[v] == 0) {
      each_corner_around(shell.twin, v == start ? corner : next_side(paths.edge(v)),
                         [&](Index side) { paths.step(v, shell.to(side), shell.mesh().length(side), side); });
      return;
    }
    for (; v != start; v = paths.previous(v)) shell.set_line(paths.edge(v), free_seam);
    paths.stop();
  });
}

}  // namespace

std::vector<Merger> find_mergers(const Shell& shell, const Patches& patches, const Target& target) {
  struct Border {
    double length = 0, edges = 0, squared_bends = 0;
    bool stays = false, crease = false;
  };
  const Mesh mesh = shell.mesh();
  std::map<std::array<Index, 2>, Border> borders;
  std::vector<double> outlines(patches.count);
  std::vector<int> neighbours(patches.count);  // A boundary or a slit counts as one.
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.line[side] == none) continue;
    const Index own = patches.of[side / 3];
    outlines[own] += mesh.length(side);
    const Index other = shell.twin[side] == none ? own : patches.of[shell.twin[side] / 3];
    if (other == own) ++neighbours[own];
    if (other <= own) continue;
    Border& border = borders[{own, other}];
    const bool free = shell.line[side] == free_seam;
    border.length += mesh.length(side);
    border.edges += mesh.length(side) / shell.size[shell.from(side)];
    border.squared_bends += (free ? 1 : crease_price) * mesh.length(side) *
                            (std::pow(bend_at(mesh, side), 2) + least_bend * least_bend);
    border.crease = border.crease || !free;
    border.stays = border.stays || (!free && target.line(shell.line[side]).stays);
  }
  for (const auto& [pair, border] : borders) {
    for (const Index patch : pair) ++neighbours[patch];
  }
  std::vector<Merger> mergers;
  for (const auto& [pair, border] : borders) {
    const auto [a, b] = pair;
    if (border.stays || neighbours[a] + neighbours[b] == 2) continue;
    // A kink in a strip is smoothed over the strip's width. A short border makes a patch with a narrow waist.
    const double width = std::min(patches.areas[a] / outlines[a], patches.areas[b] / outlines[b]);
    const double waist =
        std::min(outlines[a], outlines[b]) / border.length * std::pow(1 + shortest_border / border.edges, 6);
    mergers.push_back({pair, border.squared_bends * std::pow(width, 3) * std::sqrt(waist), border.crease});
  }
  std::ranges::stable_sort(mergers, {}, &Merger::cost);
  return mergers;
}

void merge(Shell& shell, const Patches& patches, const Merger& merger, const Target& target) {
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.twin[side] != none && patches.of[side / 3] == merger.patches[0] &&
        patches.of[shell.twin[side] / 3] == merger.patches[1])
      shell.set_line(side, none);
  }
  prune(shell, target);
  open_up(shell);
}

bool merge_cheapest(Shell& shell, const Patches& patches, std::span<const Merger> mergers,
                    const Target& target) {
  if (mergers.empty()) return false;
  const double enough = 1.01 * bulk_of(find_caps(shell));
  Shell best;
  double least = infinity;
  for (std::size_t i = 0; i < std::min(mergers.size(), mergers_tried) && least > enough; ++i) {
    Shell merged = shell;
    merge(merged, patches, mergers[i], target);
    const double bulk = bulk_of(find_caps(merged));
    if (i == 0 || bulk < least) best = std::move(merged);
    least = std::min(least, bulk);
  }
  shell = std::move(best);
  return true;
}

void merge_down(Shell& shell, const Target& target, std::size_t count) {
  for (Index before = none;;) {
    const Patches patches(shell);
    if (patches.count >= before) return;
    before = patches.count;
    const std::vector<Merger> mergers = find_mergers(shell, patches, target);
    DisjointSets parts(patches.count);
    for (const Merger& m : mergers) parts.join(m.patches[0], m.patches[1]);
    std::vector<Vec2> sums(patches.count);
    for (Index patch = 0; patch < patches.count; ++patch)
      sums[parts.find(patch)] += Vec2{patches.areas[patch], 1};
    auto chosen = std::find_if(mergers.begin(), mergers.end(), [&](const Merger& m) {
      const auto [area, number] = sums[parts.find(m.patches[0])];
      return std::min(patches.areas[m.patches[0]], patches.areas[m.patches[1]]) <
             std::min(smallest_patch, smallest_of_mean * area / number);
    });
    if (chosen != mergers.end())
      merge(shell, patches, *chosen, target);
    else if (patches.count <= count || !merge_cheapest(shell, patches, mergers, target))
      return;
  }
}

void divide(Shell& shell, const Cut& cut) {
  const Index face = cut.face;
  const Mesh mesh = shell.mesh();
  const Patches patches(shell);
  const Vec3 origin = mesh.centre(face);
  const auto is_above = [&](Index side) { return dot(mesh.centre(side / 3) - origin, cut.normal) > 0; };
  const std::vector<int> degree = shell.degrees();
  std::vector<Index> crossed;
  DisjointSets chains(mesh.twin.size());
  std::vector<Index> passing(degree.size(), none);
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (patches.of[side / 3] != patches.of[face] || shell.line[side] != none || !is_above(side) ||
        is_above(mesh.twin[side]))
      continue;
    crossed.push_back(side);
    for (const Index v : {shell.from(side), shell.to(side)}) {
      if (degree[v] == 0 && passing[v] != none) chains.join(side, passing[v]);
      passing[v] = side;
    }
  }
  if (crossed.empty()) return;
  const Index nearest = std::ranges::min(crossed, {}, [&](Index side) {
    return squared_distance(origin, mesh.corner(side), mesh.corner(next_side(side)));
  });
  for (const Index side : crossed) {
    if (chains.find(side) == chains.find(nearest)) shell.set_line(side, free_seam);
  }
}

void divide_caps(Shell& shell, const Target& target, std::size_t count) {
  std::vector<Cap> caps = find_caps(shell);
  for (std::size_t next = 0, tries = 0; next < caps.size() && tries < 2 * count; ++tries) {
    Shell divided = shell;
    divide(divided, caps[next].cut);
    merge_down(divided, target, count);
    std::vector<Cap> left = find_caps(divided);
    if (bulk_of(left) > bulk_of(caps) - caps[next++].bulk / 4) continue;
    shell = std::move(divided);
    caps = std::move(left);
    next = 0;
  }
}

bool drop_darts(Shell& shell, Index face, const Target& target) {
  const Patches patches(shell);
  bool dropped = false;
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.line[side] >= free_seam || target.line(shell.line[side]).stays ||
        patches.of[side / 3] != patches.of[face] || patches.of[shell.twin[side] / 3] != patches.of[face])
      continue;
    shell.set_line(side, free_seam);
    dropped = true;
  }
  prune(shell, target);
  return dropped;
}

void open_up(Shell& shell) {
  const Mesh mesh = shell.mesh();
  const Patches patches(shell);
  std::vector<bool> open(patches.count);
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.line[side] != none) open[patches.of[side / 3]] = true;
  }
  for (Index patch = 0; patch < patches.count; ++patch) {
    if (open[patch]) continue;
    const auto faces =
        parallel_select<Index>(patches.of.size(), [&](Index f) { return patches.of[f] == patch; });
    divide(shell, halving_cut(mesh, faces, {}));
  }
  std::vector<int> degree = shell.degrees();
  for (Index corner = 0; corner < shell.twin.size(); ++corner) {
    if (degree[shell.from(corner)] > 0 || shell.pin[shell.from(corner)] == none) continue;
    slit_from(shell, corner);
    degree = shell.degrees();
  }
}

}  // namespace seamline::wrapping
