#include "prepare/mend/soup.h"

#include <seamline/geometry/base/parallel.hpp>

namespace seamline {
namespace {

/// A face is empty if its height is below both: this share of the model's size, which is about what single
/// precision leaves of a straight line, and this share of its own length.
constexpr double empty_height = 1e-6;
constexpr double empty_aspect = 1e-4;
/// A side of it is short below ten times as much.
constexpr double short_factor = 10;

double least_height(double area, double longest) {
  return std::min(empty_height * std::sqrt(area), empty_aspect * longest);
}

struct Corner {
  Index vertex;
  Vec3 weights;
};

/// Halves a face from the middle split of a side to the opposite corner, until no split is left.
template <class Emit>
void split_face(const std::array<Corner, 3>& corners, const std::array<std::span<const Corner>, 3>& on_side,
                const Emit& emit) {
  const auto shorter = [](const auto& a, const auto& b) { return a.size() < b.size(); };
  const auto k = std::max_element(on_side.begin(), on_side.end(), shorter) - on_side.begin();
  if (on_side[k].empty()) return emit(corners);
  const std::size_t middle = on_side[k].size() / 2;
  const Corner& point = on_side[k][middle];
  const auto next = (k + 1) % 3;
  const auto last = (k + 2) % 3;
  split_face({corners[k], point, corners[last]}, {on_side[k].first(middle), {}, on_side[last]}, emit);
  split_face({point, corners[next], corners[last]}, {on_side[k].subspan(middle + 1), on_side[next], {}},
             emit);
}

}  // namespace

Soup::Soup(const Mesh& mesh, std::span<const Index> polygon_numbers)
    : input(mesh),
      polygons(polygon_numbers),
      area(parallel_sum(mesh.triangles.size(), [&](std::size_t f) { return mesh.area(f); })),
      triangles(mesh.triangles.begin(), mesh.triangles.end()),
      twin(mesh.twin.begin(), mesh.twin.end()),
      parents(triangles.size()),
      place(mesh.positions.size()) {
  std::iota(parents.begin(), parents.end(), 0);
  std::iota(place.begin(), place.end(), 0);
}

bool Soup::is_empty(const std::array<Vec3, 3>& corners) const {
  const auto& [a, b, c] = corners;
  const double longest = std::sqrt(std::max({dot(b - a, b - a), dot(c - b, c - b), dot(a - c, a - c)}));
  return norm(cross(b - a, c - a)) <= least_height(area, longest) * longest;
}

std::vector<Index> Soup::empty_faces() const {
  return parallel_select<Index>(triangles.size(), [&](Index f) { return is_empty(points(f)); });
}

bool Soup::is_short(double length, double longest) const {
  return length <= short_factor * least_height(area, longest);
}

Vec3 Soup::wing(Index side) const {
  const Mesh faces = mesh();
  const Vec3 across = cross(faces.normal(side / 3), faces.corner(next_side(side)) - faces.corner(side));
  const double largest = std::max({std::abs(across[0]), std::abs(across[1]), std::abs(across[2])});
  return largest > 0 ? (1 / norm((1 / largest) * across) / largest) * across : across;
}

bool Soup::lie_on_each_other(Index side, Index other) const {
  return norm(wing(side) - wing(other)) < coincident;
}

Spot Soup::face_spot(Index face) const {
  const Mesh faces = mesh();
  return {faces.centre(face), polygon(face)};
}

Spot Soup::edge_spot(Index side) const {
  const auto [a, b] = std::minmax({tail(triangles, side), head(triangles, side)});
  return {
      0.5 * (input.positions[a] + input.positions[b]), polygon(side / 3), {input.number(a), input.number(b)}};
}

void Soup::keep(std::span<const Index> faces) {
  const auto pick = [&](auto& rows, std::size_t per_face) {
    std::remove_reference_t<decltype(rows)> picked(per_face * faces.size());
    parallel_each(picked.size(),
                  [&](std::size_t i) { picked[i] = rows[per_face * faces[i / per_face] + i % per_face]; });
    rows = std::move(picked);
  };
  pick(triangles, 1);
  pick(parents, 1);
  if (!weights.empty()) pick(weights, 3);
  twin = std::vector<Index>();
}

void Soup::drop(std::span<const std::uint8_t> marked) {
  if (std::count(marked.begin(), marked.end(), 0) == std::ssize(marked)) return;
  keep(parallel_select<Index>(marked.size(), [&](std::size_t f) { return marked[f] == 0; }));
  twin = find_twins(triangles, place.size());
}

void Soup::spell_out_weights() {
  if (!weights.empty()) return;
  weights.resize(3 * triangles.size());
  for (std::size_t corner = 0; corner < weights.size(); ++corner) weights[corner][corner % 3] = 1;
}

void Soup::split(std::vector<Split> splits) {
  std::sort(splits.begin(), splits.end(), [](const Split& a, const Split& b) {
    return std::tie(a.side, a.along, a.vertex) < std::tie(b.side, b.along, b.vertex);
  });
  spell_out_weights();
  std::vector<Triangle> new_triangles;
  std::vector<Index> new_parents;
  std::vector<Vec3> new_weights;
  new_weights.reserve(weights.size() + 3 * splits.size());
  std::array<std::vector<Corner>, 3> on_side;
  auto next = splits.begin();
  for (Index face = 0; face < triangles.size(); ++face) {
    std::array<Corner, 3> corners;
    for (Index k = 0, side = 3 * face; k < 3; ++k, ++side) {
      corners[k] = {triangles[face][k], weights[side]};
      for (on_side[k].clear(); next != splits.end() && next->side == side; ++next)
        on_side[k].push_back(
            {next->vertex, (1 - next->along) * weights[side] + next->along * weights[next_side(side)]});
    }
    split_face(corners, {on_side[0], on_side[1], on_side[2]}, [&](const std::array<Corner, 3>& part) {
      const Triangle t{part[0].vertex, part[1].vertex, part[2].vertex};
      new_triangles.push_back(t);
      new_parents.push_back(parents[face]);
      for (const Corner& corner : part) new_weights.push_back(corner.weights);
    });
  }
  triangles = std::move(new_triangles);
  parents = std::move(new_parents);
  weights = std::move(new_weights);
  twin = std::vector<Index>();
}

void Soup::turn(std::span<const std::uint8_t> marked) {
  for (std::size_t f = 0; f < triangles.size(); ++f) {
    if (marked[f] == 0) continue;
    spell_out_weights();
    std::swap(triangles[f][1], triangles[f][2]);
    std::swap(weights[3 * f + 1], weights[3 * f + 2]);
  }
  twin = std::vector<Index>();
}

EdgeGroups::EdgeGroups(const Soup& soup, std::span<const Index> sides) {
  // Under the lower end: the higher one, and the side.
  const auto filed = file_by_place(
      soup, sides.size(), [&](std::size_t i) { return std::min(soup.from(sides[i]), soup.to(sides[i])); },
      [&](std::size_t i) {
        return std::array{std::max(soup.from(sides[i]), soup.to(sides[i])), sides[i]};
      });
  sides_.reserve(sides.size());
  for (std::size_t v = 0; v < soup.place.size(); ++v) {
    for (std::size_t i = 0; i < filed[v].size(); ++i) {
      if (i == 0 || filed[v][i][0] != filed[v][i - 1][0]) first_.push_back(static_cast<Index>(sides_.size()));
      sides_.push_back(filed[v][i][1]);
    }
  }
  first_.push_back(static_cast<Index>(sides.size()));
}

std::vector<Index> loose_sides(std::span<const Index> twin) {
  return parallel_select<Index>(twin.size(), [&](std::size_t side) { return twin[side] == none; });
}

}  // namespace seamline
