#include "prepare/mend/mend.h"

#include <utility>

#include <seamline/geometry/base/parallel.hpp>
#include "prepare/mend/steps.h"

namespace seamline {
namespace {

/// Over the size: even an exact T-junction is off its line by rounding.
constexpr double least_stitched_gap = 1e-9;

Joints join_and_stitch(Soup& soup, const MendOptions& options, Mends& mends) {
  Joints joints = join_faces(soup);
  if (!options.weld) return joints;
  const double gap = std::max(options.gap, least_stitched_gap) * std::sqrt(soup.area);
  std::vector<Split> splits = find_t_junctions(soup, joints.open, gap);
  if (splits.empty()) return joints;
  std::vector<bool> seen(soup.twin.size());
  for (const Split& split : splits) {
    if (!seen[split.side]) mends.stitched_edges.add([&] { return soup.edge_spot(split.side); });
    seen[split.side] = true;
  }
  soup.split(std::move(splits));
  soup.twin = find_twins(soup.triangles, soup.place.size());
  return join_faces(soup);
}

/// Afterwards all mates run opposite ways.
void turn_faces(Soup& soup, Joints& joints, Mends& mends) {
  Index last = none;
  for (Index f = 0; f < joints.turned.size(); ++f) {
    if (joints.turned[f] == 0 || soup.polygon(f) == last) continue;
    mends.turned_faces.add([&] { return soup.face_spot(f); });
    last = soup.polygon(f);
  }
  if (mends.turned_faces.count == 0) return;
  soup.turn(joints.turned);
  const auto moved = [&](Index side) {
    return side == none || joints.turned[side / 3] == 0 ? side : side + 2 - 2 * (side % 3);
  };
  std::vector<Index> mate(joints.mate.size());
  parallel_each(mate.size(), [&](Index side) { mate[moved(side)] = moved(joints.mate[side]); });
  joints.mate = std::move(mate);
}

/// Each fan of faces becomes one vertex.
struct Fans {
  std::vector<Index> of_corner;
  std::vector<Index> lowest;  ///< Per fan: the first of the input's vertices in it.
};

Fans find_fans(const Soup& soup, std::span<const Index> mate) {
  Fans fans{std::vector<Index>(mate.size(), none), {}};
  for (Index start = 0; start < mate.size(); ++start) {
    if (fans.of_corner[start] != none) continue;
    Index lowest = none;
    each_corner_around(mate, start, [&](Index corner) {
      fans.of_corner[corner] = static_cast<Index>(fans.lowest.size());
      lowest = std::min(lowest, tail(soup.triangles, corner));
    });
    fans.lowest.push_back(lowest);
  }
  return fans;
}

/// Sets `successors`, and counts the mends of vertices. `explained` are the ends of split and cut edges.
void account_for_vertices(const Soup& soup, const Fans& fans, const std::vector<bool>& explained,
                          Mended& result) {
  enum State : std::uint8_t { unused, in_dropped_faces, in_one_fan, in_several };
  std::vector<State> states(soup.place.size(), unused);
  for (const Triangle& t : soup.input.triangles)
    states[t[0]] = states[t[1]] = states[t[2]] = in_dropped_faces;
  std::vector<Index> fan_of(states.size(), none);
  for (Index corner = 0; corner < fans.of_corner.size(); ++corner) {
    const Index v = tail(soup.triangles, corner);
    if (fan_of[v] == none) fan_of[v] = fans.of_corner[corner];
    states[v] = std::max(states[v], fan_of[v] == fans.of_corner[corner] ? in_one_fan : in_several);
  }
  std::vector<Index>& successors = result.successors;
  successors.assign(states.size(), none);
  std::vector<Index> at_place(states.size(), none);
  for (const Index v : fans.lowest) {
    successors[v] = v;
    at_place[soup.place[v]] = std::min(at_place[soup.place[v]], v);
  }
  for (Index v = 0; v < states.size(); ++v) {
    const auto spot = [&] { return soup.vertex_spot(v); };
    if (successors[v] == none)
      successors[v] = fan_of[v] != none ? fans.lowest[fan_of[v]] : at_place[soup.place[v]];
    if (states[v] == unused) result.mends.unused_vertices.add(spot);
    if (states[v] >= in_one_fan && successors[v] != v) result.mends.welded_vertices.add(spot);
    if (states[v] == in_several && !explained[soup.place[v]]) result.mends.split_vertices.add(spot);
  }
  for (auto move = soup.merged.rbegin(); move != soup.merged.rend(); ++move) {
    if (successors[(*move)[0]] == none) successors[(*move)[0]] = successors[(*move)[1]];
  }
}

void make_vertices(Soup& soup, const Fans& fans, Mended& result) {
  std::vector<Index> rank(soup.place.size(), none);
  for (Index v = 0; v < rank.size(); ++v) {
    if (result.successors[v] != v) continue;
    rank[v] = static_cast<Index>(result.origins.size());
    result.origins.push_back(v);
  }
  std::vector<Index> vertex_of(fans.lowest.size());
  for (std::size_t fan = 0; fan < vertex_of.size(); ++fan) {
    vertex_of[fan] = std::exchange(rank[fans.lowest[fan]], none);
    if (vertex_of[fan] != none) continue;
    vertex_of[fan] = static_cast<Index>(result.origins.size());
    result.origins.push_back(fans.lowest[fan]);
  }
  result.positions.reserve(result.origins.size());
  for (const Index v : result.origins) result.positions.push_back(soup.input.positions[v]);
  parallel_each(fans.of_corner.size(), [&](Index corner) {
    soup.triangles[corner / 3][corner % 3] = vertex_of[fans.of_corner[corner]];
  });
}

/// A surface that touches itself along a single edge is left with two edges between the same two vertices,
/// which no list of triangles can tell apart. All but the first get a vertex in the middle.
void separate_parallel_edges(Soup& soup, std::span<const Index> mate, Mended& result) {
  const std::vector<Index> twin = find_twins(soup.triangles, result.positions.size());
  soup.place.resize(result.positions.size());
  std::iota(soup.place.begin(), soup.place.end(), 0);
  const EdgeGroups edges(soup, parallel_select<Index>(twin.size(), [&](std::size_t side) {
                           return twin[side] == none && side < mate[side];
                         }));
  std::vector<Split> splits;
  for (std::size_t e = 0; e < edges.size(); ++e) {
    for (const Index side : edges[e].subspan(1)) {
      const auto middle = static_cast<Index>(result.positions.size());
      result.positions.push_back(0.5 * (result.positions[soup.from(side)] + result.positions[soup.to(side)]));
      result.origins.push_back(none);
      splits.push_back({side, 0.5, middle});
      if (mate[side] != none) splits.push_back({mate[side], 0.5, middle});
    }
  }
  if (!splits.empty()) soup.split(std::move(splits));
}

/// Whether each face is still as it was, with the same neighbours, and each vertex is one fan.
bool is_as_given(const Soup& soup, std::span<const Index> mate, const Fans& fans, const Mends& mends) {
  return soup.weights.empty() &&
         std::equal(mate.begin(), mate.end(), soup.input.twin.begin(), soup.input.twin.end()) &&
         mends.unused_vertices.count == 0 && fans.lowest.size() == soup.place.size();
}

Mended connect(Soup& soup, const MendOptions& options) {
  Mended result;
  std::vector<Index> mate = connect_faces(soup, options, result.mends);
  Fans fans = find_fans(soup, mate);
  const auto triangles = [&] {
    return std::span(reinterpret_cast<const Triangle*>(fans.of_corner.data()), soup.triangles.size());
  };
  while (!is_as_given(soup, mate, fans, result.mends) &&
         detach_parallel_edges(soup, triangles(), fans.lowest.size(), mate))
    fans = find_fans(soup, mate);
  account_for_vertices(soup, fans, std::vector<bool>(soup.place.size(), true), result);
  const bool same = is_as_given(soup, mate, fans, result.mends);
  make_vertices(soup, fans, result);
  if (!lift_slivers(soup, result.positions) && same) return {result.mends};
  result.changed = true;
  result.triangles = std::move(soup.triangles);
  result.parents = std::move(soup.parents);
  return result;
}

}  // namespace

Mended mend(const Mesh& mesh, std::span<const Index> polygons, const MendOptions& options) {
  Mended result;
  Mends& mends = result.mends;
  Soup soup(mesh, polygons);
  if (soup.area > 0 && options.keep_faces) return connect(soup, options);
  if (soup.area > 0) find_places(soup, options, mends);
  const auto require_area = [&] {
    if (soup.area == 0 || soup.triangles.empty())
      throw Refused("no face has any area: the corners of each lie on one line");
  };
  require_area();
  drop_doubles(soup, mends);
  Joints joints = join_and_stitch(soup, options, mends);
  face_outwards(soup, joints);

  std::vector<bool> explained(soup.place.size());
  const auto count_edges = [&](std::span<const Index> sides, Findings& findings) {
    for (const Index side : sides) {
      findings.add([&] { return soup.edge_spot(side); });
      explained[soup.from(side)] = explained[soup.to(side)] = true;
    }
  };
  count_edges(joints.crowded, mends.split_edges);
  count_edges(joints.one_sided, mends.one_sided_cuts);
  const bool same_joints = joints.mate == soup.twin && joints.crowded.empty() && joints.one_sided.empty();
  turn_faces(soup, joints, mends);
  remove_slivers(soup, joints.mate, mends);
  require_area();
  const Fans fans = find_fans(soup, joints.mate);
  account_for_vertices(soup, fans, explained, result);

  const bool same_faces = soup.weights.empty() && soup.triangles.size() == mesh.triangles.size();
  if (same_faces && same_joints && mends.unused_vertices.count == 0 &&
      fans.lowest.size() == mesh.positions.size())
    return {mends};
  result.changed = true;
  make_vertices(soup, fans, result);
  if (!same_joints || mends.empty_faces.count > 0) separate_parallel_edges(soup, joints.mate, result);
  result.triangles = std::move(soup.triangles);
  result.parents = std::move(soup.parents);
  result.weights = std::move(soup.weights);
  return result;
}

}  // namespace seamline
