#include "prepare/shape/curves.h"

#include <map>

#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/paths/polylines.hpp>
#include "prepare/shape/relief.h"

namespace seamline::shape {
namespace {

/// A curve crosses an edge no nearer to its ends than this share, and goes through a vertex that is nearer.
constexpr double end_margin = 0.06;
/// Taubin, "A Signal Processing Approach to Fair Surface Design", 1995: steps in and out, so as not to
/// shrink.
constexpr std::array taubin_steps{0.5, -0.51};
constexpr int fairing_rounds = 60;

using VertexPair = std::pair<Index, Index>;

/// Where the vertices lie, beside the smoothed borders.
class Sides {
 public:
  Sides(const Mesh& mesh, std::span<const Index> parts)
      : mesh_(mesh), parts_(parts), owner_(mesh.positions.size(), none) {
    std::vector<std::uint8_t> border(mesh.twin.size());
    for (Index side = 0; side < border.size(); ++side) {
      owner_[tail(mesh.triangles, side)] = parts[side / 3];
      if (mesh.twin[side] == none || parts[mesh.twin[side] / 3] == parts[side / 3]) continue;
      border[side] = 1;
      side_of_[{tail(mesh.triangles, side), head(mesh.triangles, side)}] = side;
    }
    std::vector<Index> shared;
    for (Index side = 0; side < border.size(); ++side) {
      if (owner_[tail(mesh.triangles, side)] != parts[side / 3]) shared.push_back(tail(mesh.triangles, side));
    }
    for (const Index v : shared) owner_[v] = none;
    for (const Chain& chain : chain_seams(mesh, border)) smooth(chain);
    for (const auto& [v, offset] : offsets_) owner_[v] = offset.part;
  }

  /// The part that a vertex lies in, or `none` on a border.
  Index owner(Index v) const { return owner_[v]; }

  /// How far the border is on the way between two vertices with different owners.
  double crossing(Index from, Index to) const {
    const auto depth = [&](Index v, Index other) {
      const Offset& near = offsets_.at(offsets_.contains(v) ? v : other);
      return std::abs(dot(mesh_.positions[v] - near.foot, near.across));
    };
    return std::clamp(depth(from, to) / (depth(from, to) + depth(to, from)), end_margin, 1 - end_margin);
  }

 private:
  struct Offset {
    Vec3 foot;    ///< On the smoothed border.
    Vec3 across;  ///< Along the surface, and of length 1.
    Index part;
  };

  /// Whether the border may leave the vertex between two of its sides: it is no crease, and no other is near.
  bool is_free(Index before, Index after, std::span<const Index> nearby) const {
    bool free = !is_crease(mesh_, before) && !is_crease(mesh_, after);
    each_corner_around(mesh_.twin, after, [&](Index corner) {
      const Index v = head(mesh_.triangles, corner);
      free = free && mesh_.twin[corner] != none &&
             (owner_[v] != none || std::find(nearby.begin(), nearby.end(), v) != nearby.end());
    });
    return free;
  }

  void smooth(const Chain& chain) {
    const bool ring = chain.front() == chain.back();
    const auto count = static_cast<int>(chain.size()) - (ring ? 1 : 0);
    const auto place = [&](int i) { return ring ? (i + 3 * count) % count : std::clamp(i, 0, count - 1); };
    const auto side = [&](int i) { return side_of_.at({chain[place(i)], chain[place(i + 1)]}); };
    std::vector<Vec3> points;
    std::vector<int> free;
    for (int i = 0; i < count; ++i) {
      points.push_back(mesh_.positions[chain[i]]);
      // A fork stays, and so do its neighbours.
      std::vector<Index> nearby;
      for (int k = i - 3; k <= i + 3; ++k) {
        if (is_plain(chain[place(k)])) nearby.push_back(chain[place(k)]);
      }
      if (is_plain(chain[i]) && is_free(side(i - 1), side(i), nearby)) free.push_back(i);
    }
    // A short ring has no zigzag to lose, only its size.
    for (int round = 0; round < std::min(fairing_rounds, count * count / 16); ++round) {
      for (const double step : taubin_steps) {
        const std::vector<Vec3> old = points;
        for (const int i : free) points[i] += step * (0.5 * (old[place(i - 1)] + old[place(i + 1)]) - old[i]);
      }
    }
    for (const int i : free) {
      Vec3 normal{};
      each_corner_around(mesh_.twin, side(i), [&](Index corner) { normal += mesh_.normal(corner / 3); });
      const Vec3 way = points[place(i + 1)] - points[place(i - 1)], left = unit_or_zero(cross(normal, way));
      const double offset = dot(mesh_.positions[chain[i]] - points[i], left);
      if (std::abs(offset) > end_margin * norm(way) / 2)
        offsets_[chain[i]] = {points[i], left, parts_[(offset > 0 ? side(i) : mesh_.twin[side(i)]) / 3]};
    }
  }

  /// Whether just one border passes it.
  bool is_plain(Index v) const {
    return std::distance(side_of_.lower_bound({v, 0}), side_of_.lower_bound({v, none})) == 2;
  }

  Mesh mesh_;
  std::span<const Index> parts_;
  std::vector<Index> owner_;
  std::map<VertexPair, Index> side_of_;  ///< Of the borders.
  std::map<Index, Offset> offsets_;      ///< Of the vertices that a border leaves.
};

/// A corner of a face, or a new vertex on its side.
struct Point {
  Index vertex;
  Index owner;
  Vec3 weights;
};

void add_polygon(Curved& curved, std::vector<Point> points, Index parent, Index part) {
  Remesh& mesh = curved.mesh;
  const auto diagonal = [&](int k) {
    return norm(mesh.positions[points[k].vertex] - mesh.positions[points[k + 2].vertex]);
  };
  if (points.size() == 4 && diagonal(1) < diagonal(0))
    std::rotate(points.begin(), points.begin() + 1, points.end());
  for (std::size_t k = 2; k < points.size(); ++k) {
    mesh.triangles.push_back({points[0].vertex, points[k - 1].vertex, points[k].vertex});
    mesh.weights.insert(mesh.weights.end(), {points[0].weights, points[k - 1].weights, points[k].weights});
    mesh.parents.push_back(parent);
    curved.parts.push_back(part);
  }
}

}  // namespace

Curved along_curves(const Mesh& mesh, std::span<const Index> parts) {
  const Sides sides(mesh, parts);
  Curved curved{{{mesh.positions.begin(), mesh.positions.end()}}};
  std::map<VertexPair, Index> made;
  for (Index face = 0; face < parts.size(); ++face) {
    std::vector<Point> rim;
    std::vector<Index> owners;
    for (int k = 0; k < 3; ++k) {
      const Index from = mesh.triangles[face][k], to = mesh.triangles[face][(k + 1) % 3];
      const Index owner = sides.owner(from);
      Vec3 weights{};
      weights[k] = 1;
      rim.push_back({from, owner, weights});
      if (owner != none && std::count(owners.begin(), owners.end(), owner) == 0) owners.push_back(owner);
      if (owner == none || sides.owner(to) == none || sides.owner(to) == owner) continue;
      weights[(k + 1) % 3] = sides.crossing(from, to);
      weights[k] -= weights[(k + 1) % 3];
      const auto [entry, fresh] =
          made.emplace(std::minmax(from, to), static_cast<Index>(curved.mesh.positions.size()));
      if (fresh) curved.mesh.positions.push_back(position_of(mesh, {face, weights}));
      rim.push_back({entry->second, none, weights});
    }
    if (owners.empty()) owners.push_back(parts[face]);
    for (const Index owner : owners) {
      std::vector<Point> own = rim;
      std::erase_if(own, [&](const Point& point) { return point.owner != none && point.owner != owner; });
      add_polygon(curved, std::move(own), face, owner);
    }
  }
  return curved;
}

}  // namespace seamline::shape
