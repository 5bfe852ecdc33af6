// Mending that only decides which faces are neighbours.
#include <set>

#include <seamline/geometry/base/ties.hpp>
#include "prepare/mend/steps.h"

namespace seamline {
namespace {

/// Trying all pairs at an edge with more faces would take too long. They stay apart.
constexpr std::size_t most_compared = 16;
/// Share of the area that the measures pass over, so that rounding cannot put a face on their other side.
constexpr double void_share = 0.1;
/// Height over length. A flattener can work with it, and it adds nothing to the distortion of a face that
/// counts.
constexpr double least_aspect = 1e-6;
/// Lifting one sliver may flatten the next.
constexpr int lifting_rounds = 4;

void link(std::vector<Index>& mate, Index a, Index b) {
  mate[a] = b;
  mate[b] = a;
}

void unlink(std::vector<Index>& mate, Index side) {
  if (const Index other = mate[side]; other != none) mate[side] = mate[other] = none;
}

/// A sheet's front and back are two layers, and no fold.
bool are_layers(const Soup& soup, Index a, Index b) {
  return soup.polygon(a / 3) != soup.polygon(b / 3) && soup.lie_on_each_other(a, b) &&
         !soup.is_empty(soup.points(a / 3)) && !soup.is_empty(soup.points(b / 3));
}

/// A polygon's own sides come first, then those that share their vertices, then those that bend least.
void pair_sides(const Soup& soup, std::span<const Index> sides, std::vector<Index>& mate) {
  std::vector<std::tuple<bool, bool, long, Index, Index>> choices;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    // A polygon's sides stand together.
    const std::size_t end = sides.size() > most_compared ? std::min(i + 2, sides.size()) : sides.size();
    for (std::size_t j = i + 1; j < end; ++j) {
      const Index a = sides[i];
      const Index b = sides[j];
      if (soup.from(a) != soup.to(b) || are_layers(soup, a, b)) continue;
      choices.emplace_back(soup.polygon(a / 3) != soup.polygon(b / 3),
                           tail(soup.triangles, a) != head(soup.triangles, b) ||
                               head(soup.triangles, a) != tail(soup.triangles, b),
                           std::lround(dot(soup.wing(a), soup.wing(b)) / coincident), a, b);
    }
  }
  std::sort(choices.begin(), choices.end());
  for (const auto& [strangers, welded, bend, a, b] : choices) {
    if (mate[a] == none && mate[b] == none) link(mate, a, b);
  }
}

std::vector<Index> find_mates(const Soup& soup, Mends& mends) {
  std::vector<Index> mate = soup.twin;
  const Mesh mesh = soup.mesh();
  std::vector<Vec3> normals(mesh.triangles.size());
  parallel_each(normals.size(), [&](std::size_t f) { normals[f] = mesh.normal(f); });
  for (const Index side : parallel_select<Index>(mate.size(), [&](Index own) {
         return mate[own] < own && dot(normals[own / 3], normals[mate[own] / 3]) < 0 &&
                are_layers(soup, own, mate[own]);
       }))
    unlink(mate, side);
  const EdgeGroups edges(soup, loose_sides(mate));
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const std::span<const Index> sides = edges[e];
    const auto spot = [&] { return soup.edge_spot(sides[0]); };
    if (sides.size() > 2) mends.split_edges.add(spot);
    if (sides.size() == 2 && soup.from(sides[0]) == soup.from(sides[1])) mends.reversed_edges.add(spot);
    if (soup.from(sides[0]) != soup.to(sides[0])) pair_sides(soup, sides, mate);
  }
  return mate;
}

void detach_polygon(const Soup& soup, Index face, std::vector<Index>& mate) {
  const Index polygon = soup.polygon(face);
  while (face > 0 && soup.polygon(face - 1) == polygon) --face;
  for (Index side = 3 * face; side < mate.size() && soup.polygon(side / 3) == polygon; ++side) {
    if (mate[side] != none && soup.polygon(mate[side] / 3) != polygon) unlink(mate, side);
  }
}

double void_area(const Soup& soup) {
  return void_share * empty_face_share * soup.area / static_cast<double>(soup.input.triangles.size());
}

}  // namespace

std::vector<Index> connect_faces(Soup& soup, const MendOptions& options, Mends& mends) {
  weld_points(soup, options);
  const double least = void_area(soup);
  std::vector<std::uint8_t> gone(soup.triangles.size());
  const auto drop = [&] {
    for (Index f = 0; f < gone.size(); ++f) {
      if (gone[f] != 0) mends.empty_faces.add([&] { return soup.face_spot(f); });
    }
    soup.drop(gone);
  };
  parallel_each(gone.size(),
                [&](Index f) { gone[f] = soup.is_collapsed(f) && soup.mesh().area(f) <= least; });
  drop();

  Mends first = mends;
  std::vector<Index> mate = find_mates(soup, first);
  const DisjointSets::Labels parts = label_pieces(mate, {});
  std::vector<bool> has_area(parts.count);
  for (Index f = 0; f < parts.of.size(); ++f)
    has_area[parts.of[f]] = has_area[parts.of[f]] || soup.mesh().area(f) > least;
  if (std::count(has_area.begin(), has_area.end(), false) == 0) {
    mends = std::move(first);
  } else {
    gone.resize(parts.of.size());
    for (Index f = 0; f < gone.size(); ++f) gone[f] = !has_area[parts.of[f]];
    drop();
    mate = find_mates(soup, mends);
  }
  for (Index f = 0; f < soup.triangles.size(); ++f) {
    if (soup.is_collapsed(f)) detach_polygon(soup, f, mate);
  }
  return mate;
}

bool detach_parallel_edges(const Soup& soup, std::span<const Triangle> triangles, std::size_t vertices,
                           std::vector<Index>& mate) {
  const std::vector<Index> twin = find_twins(triangles, vertices);
  const std::vector<Index> before = mate;
  std::set<std::pair<Index, Index>> spared;
  std::vector<Index> firsts;
  for (Index side = 0; side < mate.size(); ++side) {
    if (twin[side] != none || mate[side] == none || mate[side] < side) continue;
    if (spared.insert(std::minmax({tail(triangles, side), head(triangles, side)})).second) {
      firsts.push_back(side);
      continue;
    }
    detach_polygon(soup, mate[side] / 3, mate);
    detach_polygon(soup, side / 3, mate);
  }
  // The edge that these run beside is open, or within a polygon that is detached already.
  for (const Index side : mate == before ? firsts : std::vector<Index>()) {
    detach_polygon(soup, before[side] / 3, mate);
    detach_polygon(soup, side / 3, mate);
  }
  return mate != before;
}

bool lift_slivers(const Soup& soup, std::vector<Vec3>& positions) {
  const Mesh mesh{positions, soup.triangles, {}, {}};
  const double least = void_area(soup);
  const auto longest_side = [&](Index face) {
    Index longest = 3 * face;
    for (const Index side : {3 * face + 1, 3 * face + 2})
      longest = mesh.length(side) > mesh.length(longest) ? side : longest;
    return longest;
  };
  const auto is_sliver = [&](Index face) {
    return 2 * mesh.area(face) < least_aspect * std::pow(mesh.length(longest_side(face)), 2);
  };
  for (int round = 0; round < lifting_rounds; ++round) {
    const std::vector<Index> slivers = parallel_select<Index>(soup.triangles.size(), is_sliver);
    if (slivers.empty()) return round > 0;
    for (const Index face : slivers) {
      if (!is_sliver(face)) continue;
      const Index side = longest_side(face);
      const Vec3 along = mesh.corner(next_side(side)) - mesh.corner(side);
      const bool is_void = mesh.area(face) <= least;
      const Vec3 askew = std::abs(along[0]) < norm(along) / 2 ? Vec3{1, 0, 0} : Vec3{0, 1, 0};
      const Vec3 away = cross(is_void ? askew : (1 / mesh.area(face)) * mesh.normal(face), along);
      // Unevenly, or points on one line would stay on one.
      const double aspect = least_aspect * (1 + tie_break(face) / tie);
      positions[tail(soup.triangles, previous_side(side))] += (aspect * norm(along) / norm(away)) * away;
    }
  }
  return true;
}

}  // namespace seamline
