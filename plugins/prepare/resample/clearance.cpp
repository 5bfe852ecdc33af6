#include "prepare/resample/clearance.h"

#include <bit>

#include <seamline/geometry/matrix3.hpp>
#include <seamline/geometry/mesh/distance.hpp>

namespace seamline {
namespace {

/// A crossing that the mesh came with may drift by this share of the diagonal, but not spread over it.
constexpr double drift_share = 0.02;

/// One search serves this many faces of a fan.
constexpr std::size_t faces_per_search = 12;

/// The tree is built anew when only this share of its faces is left.
constexpr double stale_share = 0.6;

/// The faces of a fan that all lean by less than 60 degrees from their mean cannot reach each other.
constexpr double gentle_cosine = 0.5;

Vec3 normal_of(const Corners& t) { return cross(t[1] - t[0], t[2] - t[0]); }

bool really_cross(const Corners& a, const Corners& b, double depth) {
  return triangles_cross(a, b, depth) && normal_of(a) != Vec3{} && normal_of(b) != Vec3{};
}

Box<3> bounds_of(std::span<const Tile> tiles) {
  Box<3> box;
  for (const Tile& tile : tiles) box.add(box_around(tile.corners));
  return box;
}

bool is_gentle(std::span<const Tile> tiles) {
  Vec3 mean{};
  for (const Tile& tile : tiles) mean += normal_of(tile.corners);
  return std::ranges::all_of(tiles, [&](const Tile& tile) {
    const Vec3 normal = normal_of(tile.corners);
    return dot(normal, mean) > gentle_cosine * std::sqrt(dot(normal, normal) * dot(mean, mean));
  });
}

/// Van Oosterom and Strackee, "The Solid Angle of a Plane Triangle", 1983.
double solid_angle(std::span<const Tile> tiles, const Vec3& point) {
  double sum = 0;
  for (const auto& [face, t] : tiles) {
    const Matrix3 m{unit_or_zero(t[0] - point), unit_or_zero(t[1] - point), unit_or_zero(t[2] - point)};
    sum += 2 * std::atan2(determinant(m), 1 + dot(m[0], m[1]) + dot(m[1], m[2]) + dot(m[2], m[0]));
  }
  return sum;
}

}  // namespace

Clearance::Clearance(const WorkMesh& work, const Mesh& mesh)
    : work_(work),
      given_(mesh),
      diagonal_(norm(mesh.bounds().size())),
      leaves_(mesh.triangles.size()),
      changing_(mesh.triangles.size()) {
  DisjointSets::Labels shells = label_pieces(mesh.twin, {});
  shells_ = std::move(shells.of);
  shell_count_ = shells.count;
  refresh();
}

void Clearance::refresh() {
  if (built_for_ > 0 &&
      static_cast<double>(work_.face_count()) > stale_share * static_cast<double>(built_for_))
    return;
  built_for_ = work_.face_count();
  std::vector<std::pair<Vec3, Index>> centres;
  centres.reserve(built_for_);
  for (const Index h : work_.faces()) {
    const auto [face, t] = tile_at(work_, h);
    centres.emplace_back(t[0] + t[1] + t[2], face);
  }
  faces_.assign(std::bit_ceil(built_for_), none);
  boxes_.assign(2 * faces_.size(), {});
  build(1, centres);
}

void Clearance::build(std::size_t node, std::span<std::pair<Vec3, Index>> centres) {
  if (centres.empty()) return;
  if (node >= faces_.size()) {
    const Index face = faces_[node - faces_.size()] = centres[0].second;
    leaves_[face] = static_cast<Index>(node);
    boxes_[node] = box_around(tile_at(work_, work_.half_of(face)).corners);
    return;
  }
  Box<3> box;
  for (const auto& [centre, face] : centres) box.add(centre);
  const Vec3 size = box.size();
  const auto axis = std::max_element(size.begin(), size.end()) - size.begin();
  const std::size_t half = centres.size() / 2;
  std::nth_element(centres.data(), centres.data() + half, centres.data() + centres.size(),
                   [&](const auto& a, const auto& b) { return a.first[axis] < b.first[axis]; });
  build(2 * node, centres.first(half));
  build(2 * node + 1, centres.subspan(half));
  boxes_[node] = boxes_[2 * node];
  boxes_[node].add(boxes_[2 * node + 1]);
}

void Clearance::grow(Index face, const Box<3>& box) {
  for (Index node = leaves_[face]; node > 0; node /= 2) {
    const Box<3> old = boxes_[node];
    boxes_[node].add(box);
    if (old.low == boxes_[node].low && old.high == boxes_[node].high) return;
  }
}

void Clearance::record(const Change& change) {
  for (const Tile& tile : change.after) grow(tile.face, box_around(tile.corners));
}

std::vector<Clearance::Near> Clearance::gather(const Box<3>& box) const {
  constexpr std::size_t usual_count = 64;
  std::vector<Near> near;
  near.reserve(usual_count);
  for (std::size_t node = 1; node > 0;) {
    if (boxes_[node].meets(box)) {
      if (node < faces_.size()) {
        node *= 2;
        continue;
      }
      const Index face = faces_[node - faces_.size()];
      if (const Index h = changing_[face] == query_ ? none : work_.half_of(face); h != none) {
        const Tile tile = tile_at(work_, h);
        near.push_back({tile, box_around(tile.corners)});
      }
    }
    node >>= std::countr_one(node);  // Up to the first left child, and on to its sibling.
    if (node > 0) ++node;
  }
  return near;
}

bool Clearance::crosses_shell(std::span<const Tile> tiles, Index shell, double depth) const {
  std::vector<Near> near = gather(bounds_of(tiles));
  for (const Tile& tile : tiles) near.push_back({tile, box_around(tile.corners)});
  return std::ranges::any_of(tiles, [&](const Tile& tile) {
    const Box<3> box = box_around(tile.corners);
    return std::ranges::any_of(near, [&](const Near& other) {
      return shells_[other.tile.face] == shell && box.meets(other.box) &&
             really_cross(tile.corners, other.tile.corners, depth);
    });
  });
}

/// Goes by the points where the sides of one pass through the other.
bool Clearance::is_near_given_crossing(const Corners& a, const Corners& b, double reach) const {
  if (!given_crossings_) {
    std::vector<BoxTree<3>::Item> items;
    for (const Index face : crossing_faces(given_, touching_share * diagonal_))
      items.push_back({box_around(corners_of(given_, face)), face});
    given_crossings_.emplace(std::move(items));
  }
  for (const auto& [own, other] : {std::tie(a, b), std::tie(b, a)}) {
    for (int k = 0; k < 3; ++k) {
      const double from = dot(normal_of(other), own[k] - other[0]);
      const double to = dot(normal_of(other), own[(k + 1) % 3] - other[0]);
      if (from * to >= 0) continue;
      const Vec3 point = own[k] + from / (from - to) * (own[(k + 1) % 3] - own[k]);
      if (nearest_in_triangle(other, point).squared_distance > std::pow(showing_share * diagonal_, 2))
        continue;
      const auto distance = [&](Index face) { return nearest_in_face(given_, face, point).squared_distance; };
      if (given_crossings_->nearest(point, distance, reach * reach) >= reach * reach) return false;
    }
  }
  return true;
}

Index Clearance::obstacle(const Change& change, double drift) const {
  ++query_;
  for (const Tile& tile : change.before) changing_[tile.face] = query_;
  std::vector<std::pair<Index, double>>
      crossed;  // Shells that the old faces cross, and by how much at least.
  const auto is_new = [&](const Corners& own, const Tile& other) {
    if (!really_cross(own, other.corners, touching_share * diagonal_)) return false;
    const bool shows = triangles_cross(own, other.corners, showing_share * diagonal_);
    const std::pair key(shells_[other.face], (shows ? showing_share : touching_share) * diagonal_);
    if (std::ranges::find(crossed, key) == crossed.end()) {
      if (!crosses_shell(change.before, key.first, key.second)) return true;
      crossed.push_back(key);
    }
    return drift < infinity && !is_near_given_crossing(own, other.corners, drift * drift_share * diagonal_);
  };
  const std::span<const Tile> after = change.after;
  std::vector<Near> near;
  const bool gentle = is_gentle(after);
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (i % faces_per_search == 0)
      near = gather(bounds_of(after.subspan(i, std::min(faces_per_search, after.size() - i))));
    const Box<3> box = box_around(after[i].corners);
    for (const Near& other : near) {
      if (box.meets(other.box) && is_new(after[i].corners, other.tile)) return other.tile.face;
    }
    for (std::size_t k = 0; k < i && !gentle; ++k) {
      if (is_new(after[i].corners, after[k])) return after[k].face;
    }
  }
  return shell_count_ > 1 && !after.empty() ? swept(change) : none;
}

/// The old and the new faces enclose what they sweep. A shell that crosses neither is inside with all its
/// faces or with none.
Index Clearance::swept(const Change& change) const {
  Box<3> box = bounds_of(change.before);
  box.add(bounds_of(change.after));
  std::vector<Index> seen{shells_[change.before[0].face]};
  for (const Near& near : gather(box)) {
    const auto& [face, t] = near.tile;
    if (std::ranges::find(seen, shells_[face]) != seen.end()) continue;
    seen.push_back(shells_[face]);
    // Just above the face, which may lie on an old one.
    const Vec3 point =
        (1.0 / 3) * (t[0] + t[1] + t[2]) + touching_share * diagonal_ * unit_or_zero(normal_of(t));
    if (std::abs(solid_angle(change.after, point) - solid_angle(change.before, point)) > 3 * pi &&
        !crosses_shell(change.before, shells_[face], showing_share * diagonal_)) {
      return face;
    }
  }
  return none;
}

}  // namespace seamline
