#include "prepare/resample/lines.h"

#include <fmt/format.h>

#include <seamline/geometry/mesh/defects.hpp>
#include <seamline/geometry/mesh/overlap.hpp>

namespace seamline {
namespace {

/// An edge that bends by the crease angle itself, as in a regular prism, is no crease however it is rounded.
constexpr double angle_margin = 1e-6;

/// A crease is long if it spans this many new edges, or this share of the model's diagonal.
constexpr double crease_edges = 2;
constexpr double long_crease_share = 0.05;

/// Edges that turn by less than 30 degrees continue one run.
constexpr double run_cosine = 0.86;

/// A network is clean if it has this many long creases' worth of length for each loose end.
constexpr double length_per_end = 2;

/// Among more sharp edges at one vertex, none continues another.
constexpr std::size_t most_branches = 8;

/// A face without area takes the normal from across its longest side, so that it hides no crease.
Vec3 trusted_normal(const Mesh& mesh, Index face, double least_area) {
  constexpr int most_steps = 16;
  for (int step = 0; step < most_steps && mesh.area(face) < least_area; ++step) {
    Index longest = 3 * face;
    for (const Index side : {3 * face + 1, 3 * face + 2}) {
      if (mesh.length(side) > mesh.length(longest)) longest = side;
    }
    if (mesh.twin[longest] == none) break;
    face = mesh.twin[longest] / 3;
  }
  return mesh.area(face) < least_area ? Vec3{} : mesh.normal(face);
}

/// The creases of a designed part join up, and all of such a network stay. Those of a scan end anywhere, and
/// only their long, smooth runs stay.
std::vector<Index> without_noise(const Mesh& mesh, std::span<const Index> sharp, double shortest) {
  std::vector<std::pair<Index, Index>> ends;  // A vertex, and an entry of `sharp`.
  for (Index i = 0; i < sharp.size(); ++i)
    ends.insert(ends.end(), {{tail(mesh.triangles, sharp[i]), i}, {head(mesh.triangles, sharp[i]), i}});
  std::sort(ends.begin(), ends.end());
  const auto outwards = [&](const std::pair<Index, Index>& end) {
    const Index side = sharp[end.second];
    return (mesh.corner(side) - mesh.positions[end.first]) +
           (mesh.corner(next_side(side)) - mesh.positions[end.first]);
  };
  DisjointSets networks(sharp.size());
  DisjointSets runs(sharp.size());
  std::vector<Index> loose;
  for (std::size_t first = 0, last = 0; first < ends.size(); first = last) {
    while (last < ends.size() && ends[last].first == ends[first].first)
      networks.join(ends[first].second, ends[last++].second);
    if (last - first == 1) loose.push_back(ends[first].second);
    for (std::size_t i = first; i < last && last - first <= most_branches; ++i) {
      for (std::size_t j = first; j < i; ++j) {
        if (dot(unit_or_zero(outwards(ends[i])), unit_or_zero(outwards(ends[j]))) < -run_cosine)
          runs.join(ends[i].second, ends[j].second);
      }
    }
  }
  std::vector<double> network_length(sharp.size());
  std::vector<double> run_length(sharp.size());
  for (Index i = 0; i < sharp.size(); ++i) {
    network_length[networks.find(i)] += mesh.length(sharp[i]);
    run_length[runs.find(i)] += mesh.length(sharp[i]);
  }
  for (const Index i : loose) network_length[networks.find(i)] -= length_per_end * shortest;
  std::vector<Index> kept;
  for (Index i = 0; i < sharp.size(); ++i) {
    if (std::max(network_length[networks.find(i)], run_length[runs.find(i)]) >= shortest)
      kept.push_back(sharp[i]);
  }
  return kept;
}

std::vector<Lines> borders_to_give_up(std::span<const Lines> lines) {
  std::vector<Lines> sets{0};
  Lines kept = line::cuts | line::borders;
  Lines lost = 0;
  for (const Lines kind : {line::colour, line::texture, line::material}) {
    kept &= ~kind;
    // A border that runs only along other lines costs nothing, and is lost only with them.
    for (const Lines here : lines) {
      if ((here & kept) == 0) lost |= here & line::borders;
    }
    if (lost != sets.back()) sets.push_back(lost);
  }
  return sets;
}

}  // namespace

void require_oriented_edges(const Mesh& mesh) {
  const EdgeDefects defects = find_edge_defects(mesh);
  if (!defects.crowded.empty()) {
    throw Refused(fmt::format("more than two faces meet at the edge {}; run prepare.mend first",
                              locate_edge(mesh, defects.crowded[0])));
  }
  if (!defects.reversed.empty()) {
    throw Refused(fmt::format("the faces at the edge {} disagree about the outside; run prepare.mend first",
                              locate_edge(mesh, defects.reversed[0])));
  }
}

std::vector<Index> swatches_of(const Source& source) {
  if (source.uv.empty() || !source.image) return std::vector<Index>(source.uv.size() / 3, none);
  return find_swatches(source.mesh, source.uv, source.material, source.image);
}

std::vector<Lines> find_lines(const Source& source, std::span<const Index> swatches) {
  std::vector<Lines> lines(source.mesh.twin.size());
  parallel_each(lines.size(), [&](Index side) {
    const Index twin = source.mesh.twin[side];
    const auto marked = [&](std::span<const std::uint8_t> flags) {
      return !flags.empty() && (flags[side] != 0 || (twin != none && flags[twin] != 0));
    };
    const auto differs = [&](std::span<const Index> rows) {
      return !rows.empty() && rows[side / 3] != rows[twin / 3];
    };
    if (marked(source.seam)) lines[side] |= line::seam;
    if (marked(source.own_seam)) lines[side] |= line::own_seam;
    if (twin == none) {
      lines[side] |= line::boundary;
      return;
    }
    if (differs(source.material) || differs(source.group)) lines[side] |= line::material;
    if (jumps(source.uv, side, twin)) {
      const bool at_picture = swatches.empty() || std::max(swatches[side / 3], swatches[twin / 3]) == none;
      // Two materials differ anyway, and a border of one kind has no needless corners.
      const bool shows = differs(swatches) && !differs(source.material);
      lines[side] |= at_picture ? line::texture : shows ? line::colour : line::unseen;
    }
    if (jumps(source.colour, side, twin))
      lines[side] |= jumps(source.colour, side, twin, same_colour) ? line::colour : line::unseen;
  });
  return lines;
}

void add_creases(const Mesh& mesh, double angle, double spacing, std::vector<Lines>& lines) {
  const double least = least_area(mesh);
  std::vector<Vec3> normals(mesh.triangles.size());
  parallel_each(normals.size(), [&](Index face) { normals[face] = trusted_normal(mesh, face, least); });
  const std::vector<Index> sharp = parallel_select<Index>(lines.size(), [&](Index side) {
    if (mesh.twin[side] > side) return false;
    const Vec3& own = normals[side / 3];
    const Vec3& other = normals[mesh.twin[side] / 3];
    return norm(own) * norm(other) > 0 && angle_between(own, other) > angle + angle_margin;
  });
  const double shortest = std::min(crease_edges * spacing, long_crease_share * norm(mesh.bounds().size()));
  for (const Index side : without_noise(mesh, sharp, shortest)) {
    lines[side] |= line::crease;
    lines[mesh.twin[side]] |= line::crease;
  }
}

Resampled with_fewest_borders_lost(std::span<const Lines> lines, std::size_t faces, const Attempt& attempt) {
  const std::vector<Lines> sets = borders_to_give_up(lines);
  Resampled best;
  for (const Lines given_up : sets) {
    std::optional<Resampled> result = attempt(given_up, given_up == sets.back());
    if (!result) continue;
    if (best.mesh.triangles.empty() || result->mesh.triangles.size() < best.mesh.triangles.size())
      best = std::move(*result);
    if (best.mesh.triangles.size() <= faces) break;
  }
  return best;
}

std::vector<std::string> border_names(Lines borders) {
  std::vector<std::string> names;
  if ((borders & line::colour) != 0) names.emplace_back("colour borders");
  if ((borders & line::texture) != 0) names.emplace_back("texture seams");
  if ((borders & line::material) != 0) names.emplace_back("material and group borders");
  return names;
}

}  // namespace seamline
