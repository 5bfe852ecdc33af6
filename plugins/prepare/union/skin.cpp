#include "prepare/union/skin.h"

namespace seamline::uniting {

std::vector<Index> Skin::fan(Index corner) const {
  std::vector<Index> corners;
  each_corner_around(twin, corner, [&](Index other) { corners.push_back(other); });
  return corners;
}

std::vector<Index> Skin::neighbours(Index corner) const {
  std::vector<Index> ends;
  each_corner_around(twin, corner, [&](Index other) {
    ends.push_back(point(next_side(other)));
    if (twin[previous_side(other)] == none) ends.push_back(point(previous_side(other)));
  });
  return ends;
}

bool Skin::is_on_rim(Index corner) const {
  return std::ranges::any_of(fan(corner), [&](Index other) { return twin[other] == none; });
}

bool Skin::keeps_topology(Index side) const {
  const bool is_inner = twin[side] != none;
  if (is_inner && is_on_rim(side) && is_on_rim(next_side(side))) return false;
  const std::vector<Index> own = neighbours(side);
  const std::vector<Index> other = neighbours(next_side(side));
  const auto shared = std::ranges::count_if(own, [&](Index v) { return std::ranges::count(other, v) != 0; });
  // A tetrahedron and a lone triangle would go flat.
  return shared == (is_inner ? 2 : 1) && std::max(own.size(), other.size()) > (is_inner ? 3U : 2U);
}

void Skin::link(Index a, Index b) {
  if (a != none) twin[a] = b;
  if (b != none) twin[b] = a;
  if (a != none && b != none) marks[a] = marks[b] = marks[a] | marks[b];
}

void Skin::remove(Index face) {
  for (Index side = 3 * face; side < 3 * face + 3; ++side) link(std::exchange(twin[side], none), none);
  faces[face].parent = none;
}

/// Removes the face of `side`, and joins the neighbours at its other two sides.
void Skin::close_over(Index side) {
  const Index a = twin[next_side(side)];
  const Index b = twin[previous_side(side)];
  const std::uint8_t both = marks[next_side(side)] | marks[previous_side(side)];
  remove(side / 3);
  if (a == previous_side(side)) return;
  link(a, b);
  for (const Index other : {a, b}) {
    if (other != none) marks[other] |= both;
  }
}

void Skin::collapse(Index side, Index kept) {
  std::vector<Index> corners = fan(side);
  std::ranges::copy(fan(next_side(side)), std::back_inserter(corners));
  for (const Index corner : corners) {
    faces[corner / 3].is_cut = faces[corner / 3].is_cut || point(corner) != kept;
    triangles[corner / 3][corner % 3] = kept;
  }
  const Index other = twin[side];
  close_over(side);
  if (other != none && has(other / 3)) close_over(other);
  part_double_edges(corners);
}

void Skin::flip(Index side) {
  const Index other = twin[side];
  const std::array<Index, 4> before = rim_of(side, other);
  std::array<std::uint8_t, 4> kept{};
  // The two short sides of a sliver take over from its long one.
  for (int k = 0; k < 4; ++k) kept[k] = marks[before[k]] | (before[k] / 3 == side / 3 ? marks[side] : 0);
  const std::array<Index, 4> after = flip_edge(triangles, twin, side);
  faces[other / 3].is_cut = true;
  faces[side / 3] = faces[other / 3];
  const Index diagonal = side - side % 3 + 2;
  marks[diagonal] = marks[twin[diagonal]] = 0;
  for (int k = 0; k < 4; ++k) marks[after[k]] = kept[k];
  for (const Index rim : after) link(rim, twin[rim]);
  part_double_edges(std::array{diagonal, next_side(diagonal)});
}

bool Skin::part_double_edge(Index corner) {
  struct Spoke {
    Index end;  ///< A corner at its far end.
    Index out;
    Index in;
  };
  std::vector<Spoke> spokes;
  each_corner_around(twin, corner, [&](Index own) {
    spokes.push_back({next_side(own), own, twin[own]});
    if (const Index in = previous_side(own); twin[in] == none) spokes.push_back({in, none, in});
  });
  std::ranges::stable_sort(spokes, {}, [&](const Spoke& spoke) { return point(spoke.end); });
  for (auto a = spokes.begin(); a != spokes.end(); ++a) {
    for (auto b = a + 1; b != spokes.end() && point(b->end) == point(a->end); ++b) {
      if (std::ranges::count(fan(a->end), b->end) == 0) continue;
      link(a->out, b->in);
      link(b->out, a->in);
      return true;
    }
  }
  return false;
}

void Skin::part_double_edges(std::span<const Index> corners) {
  std::vector<Index> due(corners.begin(), corners.end());
  while (!due.empty()) {
    const Index corner = due.back();
    due.pop_back();
    if (!has(corner / 3)) continue;
    const std::vector<Index> around = fan(corner);
    std::erase_if(due, [&](Index other) { return std::ranges::count(around, other) != 0; });
    if (around.size() == 2 && !is_on_rim(corner) && twin[next_side(around[0])] == next_side(around[1])) {
      for (const Index back_to_back : around) remove(back_to_back / 3);
    } else if (part_double_edge(corner)) {
      due.insert(due.end(), around.begin(), around.end());
    }
  }
}

Skin Skin::compacted() const {
  Skin result;
  std::vector<Index> numbers(faces.size(), none);
  std::vector<Index> fans;  // A corner of each.
  std::vector<bool> seen(twin.size());
  for (Index corner = 0; corner < twin.size(); ++corner) {
    if (!has(corner / 3)) continue;
    if (corner % 3 == 0) {
      numbers[corner / 3] = static_cast<Index>(result.faces.size());
      result.faces.push_back(faces[corner / 3]);
    }
    if (seen[corner]) continue;
    fans.push_back(corner);
    each_corner_around(twin, corner, [&](Index other) { seen[other] = true; });
  }
  std::ranges::stable_sort(fans, {}, [&](Index corner) { return origins[point(corner)]; });
  result.triangles.resize(result.faces.size());
  for (const Index corner : fans) {
    each_corner_around(twin, corner, [&](Index other) {
      result.triangles[numbers[other / 3]][other % 3] = static_cast<Index>(result.points.size());
    });
    result.points.push_back(points[point(corner)]);
    result.origins.push_back(origins[point(corner)]);
  }
  for (Index side = 0; side < twin.size(); ++side) {
    if (!has(side / 3)) continue;
    result.twin.push_back(twin[side] == none ? none : 3 * numbers[twin[side] / 3] + twin[side] % 3);
    result.marks.push_back(marks[side]);
  }
  return result;
}

}  // namespace seamline::uniting
