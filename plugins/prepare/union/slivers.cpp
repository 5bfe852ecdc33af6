#include "prepare/union/slivers.h"

#include <seamline/geometry/mesh/distance.hpp>

namespace seamline::uniting {
namespace {

/// A strip of n faces in a row may need n rounds. The limit only ends flips that undo each other.
constexpr int most_rounds = 60;

Vec3 normal_of(const Corners& t) { return cross(t[1] - t[0], t[2] - t[0]); }

/// The two faces that a flip gives.
std::array<Corners, 2> flipped(const Mesh& mesh, Index side) {
  const Vec3& own = mesh.corner(previous_side(side));
  const Vec3& other = mesh.corner(previous_side(mesh.twin[side]));
  return {Corners{own, mesh.corner(side), other}, Corners{other, mesh.corner(next_side(side)), own}};
}

bool has_diagonal(const Skin& skin, Index side) {
  const Index other = skin.point(previous_side(skin.twin[side]));
  return other == skin.point(previous_side(side)) ||
         std::ranges::count(skin.neighbours(previous_side(side)), other) != 0;
}

/// Calls visit(before, after) for each face that is left, and changes, when `corner` of an edge goes to `to`.
template <class Visit>
void each_moved_face(const Skin& skin, Index side, Index corner, const Vec3& to, const Visit& visit) {
  each_corner_around(skin.twin, corner, [&](Index own) {
    if (own / 3 == side / 3 || (skin.twin[side] != none && own / 3 == skin.twin[side] / 3)) return;
    const Corners before = corners_of(skin.mesh(), own / 3);
    Corners after = before;
    after[own % 3] = to;
    visit(before, after);
  });
}

/// Removes the cut faces that are lower than `height`: a needle by a collapse, and a cap by a flip.
class ThinFaces {
 public:
  /// Without `frozen`, the faces count as having no area, and the topology may change.
  ThinFaces(Skin& skin, double height, double noise, const std::vector<bool>* frozen)
      : skin_(skin),
        mesh_(skin.mesh()),
        height_(height),
        noise_(noise),
        frozen_(frozen),
        drift_(skin.points.size()) {}

  void remove() {
    for (int round = 0; round < most_rounds; ++round) {
      std::vector<std::pair<double, Index>> thin;
      for (Index face = 0; face < skin_.faces.size(); ++face) {
        if (is_thin(face)) thin.emplace_back(mesh_.length(sides_by_length(face)[0]), face);
      }
      std::ranges::sort(thin);
      bool changed = false;
      for (const auto& [length, face] : thin) {
        if (!is_thin(face)) continue;
        const std::array<Index, 3> sides = sides_by_length(face);
        if (try_collapse(sides[0]) || try_flip(sides[2])) changed = true;
      }
      if (!changed) return;
    }
  }

 private:
  double height(Index face) const { return height_of(corners_of(mesh_, face)); }
  bool is_thin(Index face) const {
    return skin_.has(face) && skin_.faces[face].is_cut && height(face) < height_;
  }
  bool is_old(Index corner) const { return skin_.origins[skin_.point(corner)] != none; }
  bool is_frozen(Index corner) const { return frozen_ != nullptr && (*frozen_)[skin_.point(corner)]; }

  std::array<Index, 3> sides_by_length(Index face) const {
    std::array<Index, 3> sides{3 * face, 3 * face + 1, 3 * face + 2};
    std::ranges::sort(sides, {}, [&](Index side) { return std::pair(mesh_.length(side), side); });
    return sides;
  }

  /// The volume that the faces sweep when `corner` goes to the other end, or infinity if it must not.
  double cost(Index side, Index corner, Index end) const {
    if (drift_[skin_.point(corner)] + mesh_.length(side) > 3 * height_ || is_frozen(corner)) return infinity;
    if (is_old(corner) && !is_old(end) && mesh_.length(side) < noise_) return infinity;
    if (frozen_ != nullptr && skin_.is_on_rim(corner) && skin_.twin[side] != none) return infinity;
    double volume = is_old(corner) ? noise_ * height_ * height_ : 0;
    const Vec3 way = mesh_.corner(end) - mesh_.corner(corner);
    each_moved_face(skin_, side, corner, mesh_.corner(end), [&](const Corners& before, const Corners& after) {
      volume += std::abs(dot(normal_of(before), way));
      if (angle_between(normal_of(before), normal_of(after)) > pi / 4 &&
          std::min(height_of(before), height_of(after)) > height_)
        volume = infinity;
    });
    return volume;
  }

  bool try_collapse(Index side) {
    const Index next = next_side(side);
    if (mesh_.length(side) >= height_) return false;
    if (frozen_ != nullptr &&
        ((is_old(side) && is_old(next) && skin_.twin[side] == none) || !skin_.keeps_topology(side)))
      return false;
    const double forwards = cost(side, side, next);
    const double backwards = cost(side, next, side);
    if (std::min(forwards, backwards) == infinity) return false;
    const Index kept = skin_.point(forwards <= backwards ? next : side);
    const Index gone = skin_.point(forwards <= backwards ? side : next);
    drift_[kept] = std::max(drift_[kept], drift_[gone] + mesh_.length(side));
    skin_.collapse(side, kept);
    return true;
  }

  bool try_flip(Index side) {
    const Index twin = skin_.twin[side];
    if (is_frozen(previous_side(side))) return false;
    if (twin == none) {
      if (frozen_ != nullptr && skin_.is_on_rim(previous_side(side))) return false;
      for (const Index rest : {next_side(side), previous_side(side)}) {
        if (const Index other = skin_.twin[rest]; other != none) skin_.marks[other] |= skin_.marks[side];
      }
      skin_.remove(side / 3);
      return true;
    }
    const std::array<Corners, 2> after = flipped(mesh_, side);
    const double lowest_before = std::min(height(side / 3), height(twin / 3));
    const double lowest_after = std::min(height_of(after[0]), height_of(after[1]));
    if (frozen_ != nullptr && has_diagonal(skin_, side)) return false;
    if (height(twin / 3) < height_) {
      const bool is_shorter = norm(after[0][0] - after[0][2]) < mesh_.length(side) - noise_;
      if (!is_shorter || (lowest_after < lowest_before && lowest_before > noise_)) return false;
    } else {
      const auto turns = [&](const Corners& t) {
        return angle_between(normal_of(t), mesh_.normal(twin / 3)) > pi / 4;
      };
      if (lowest_after <= lowest_before || turns(after[0]) || turns(after[1])) return false;
    }
    skin_.flip(side);
    return true;
  }

  Skin& skin_;
  Mesh mesh_;
  double height_;
  double noise_;
  const std::vector<bool>* frozen_;
  std::vector<double> drift_;  ///< Per point: how far off those were that it stands for.
};

bool is_border(const Skin& skin, Index side) {
  const Index twin = skin.twin[side];
  return twin == none || skin.faces[side / 3].region != skin.faces[twin / 3].region ||
         (skin.marks[side] & ~glue_mark) != 0;
}

/// If the vertex lies within a region or on a straight border, it goes to the neighbour that leaves the
/// highest faces.
bool remove_if_needless(Skin& skin, Index corner, double noise) {
  const Mesh mesh = skin.mesh();
  std::vector<std::array<Index, 3>> ways;  // A side, its corner here, and the one at its far end.
  std::vector<std::array<Index, 3>> borders;
  each_corner_around(skin.twin, corner, [&](Index own) {
    (is_border(skin, own) ? borders : ways).push_back({own, own, next_side(own)});
    if (const Index in = previous_side(own); skin.twin[in] == none) borders.push_back({in, own, in});
  });
  if (!borders.empty()) {
    if (borders.size() != 2 || skin.marks[borders[0][0]] != skin.marks[borders[1][0]] ||
        squared_distance(mesh.corner(corner), mesh.corner(borders[0][2]), mesh.corner(borders[1][2])) >
            noise * noise)
      return false;
    ways = borders;
  }
  std::pair best{noise, std::array<Index, 3>{none}};
  for (const auto& way : ways) {
    double lowest = std::numeric_limits<double>::max();
    each_moved_face(
        skin, way[0], way[1], mesh.corner(way[2]), [&](const Corners& before, const Corners& after) {
          lowest = std::min(lowest, dot(normal_of(before), normal_of(after)) > 0 ? height_of(after) : 0);
        });
    if (lowest > best.first && skin.keeps_topology(way[0])) best = {lowest, way};
  }
  if (best.second[0] == none) return false;
  skin.collapse(best.second[0], skin.point(best.second[2]));
  return true;
}

bool flip_if_not_delaunay(Skin& skin, Index side) {
  if (is_border(skin, side)) return false;
  const Mesh mesh = skin.mesh();
  const auto angle = [&](Index s) {
    const Vec3& apex = mesh.corner(previous_side(s));
    return angle_between(mesh.corner(s) - apex, mesh.corner(next_side(s)) - apex);
  };
  constexpr double tie = 1e-3;
  if (angle(side) + angle(skin.twin[side]) < pi + tie || has_diagonal(skin, side)) return false;
  const Vec3 normal = mesh.normal(side / 3) + mesh.normal(skin.twin[side] / 3);
  if (std::ranges::any_of(flipped(mesh, side),
                          [&](const Corners& t) { return dot(normal_of(t), normal) <= 0; }))
    return false;
  skin.flip(side);
  return true;
}

/// Changes neither the shape nor its looks.
void tidy_regions(Skin& skin, double noise) {
  bool changed = true;
  for (int round = 0; round < most_rounds && changed; ++round) {
    changed = false;
    std::vector<bool> tried(skin.points.size());
    for (Index side = 0; side < skin.twin.size(); ++side) {
      if (!skin.has(side / 3) || !skin.faces[side / 3].is_cut) continue;
      const Index point = skin.point(side);
      const bool is_due = skin.origins[point] == none && !tried[point];
      tried[point] = true;
      if ((is_due && remove_if_needless(skin, side, noise)) || flip_if_not_delaunay(skin, side))
        changed = true;
    }
  }
}

/// Scraps of cut faces that have come loose: closed ones without volume, and open ones without width.
void remove_scraps(Skin& skin, const Tolerances& tolerances) {
  struct Scrap {
    double area = 0;
    double volume = 0;
    double rim = 0;
    bool is_cut = true;
    Index first = none;
  };
  const Mesh mesh = skin.mesh();
  const auto [of, count] = label_pieces(skin.twin, {});
  std::vector<Scrap> scraps(count);
  for (Index face = 0; face < of.size(); ++face) {
    Scrap& scrap = scraps[of[face]];
    scrap.first = std::min(scrap.first, face);
    scrap.area += mesh.area(face);
    scrap.volume += dot(mesh.normal(face), mesh.corner(3 * face) - mesh.corner(3 * scrap.first)) / 6;
    scrap.is_cut = scrap.is_cut && skin.faces[face].is_cut;
    for (Index side = 3 * face; side < 3 * face + 3; ++side)
      scrap.rim += skin.twin[side] == none ? mesh.length(side) : 0;
  }
  for (Index face = 0; face < of.size(); ++face) {
    const Scrap& scrap = scraps[of[face]];
    const bool is_empty = scrap.rim > 0 ? 2 * scrap.area < tolerances.sliver * scrap.rim
                                        : 2 * scrap.volume < tolerances.gap * scrap.area;
    if (scrap.is_cut && is_empty) skin.remove(face);
  }
}

}  // namespace

Skin without_slivers(Skin skin, const Tolerances& tolerances) {
  for (Index side = 0; side < skin.twin.size(); ++side) {
    if (skin.has(side / 3) && (skin.marks[side] & glue_mark) != 0) skin.part_double_edges(std::array{side});
  }
  for (int round = 0; round < 2; ++round) {
    ThinFaces(skin, tolerances.empty(), tolerances.noise, nullptr).remove();
    remove_scraps(skin, tolerances);
    skin = skin.compacted();
    tidy_regions(skin, tolerances.noise);
  }
  skin = skin.compacted();

  // Where removing slivers makes faces cross, it starts again and leaves those places alone.
  constexpr int most_tries = 5;
  std::vector<bool> frozen(skin.points.size());
  for (int attempt = 0; attempt < most_tries; ++attempt) {
    Skin result = skin;
    ThinFaces(result, tolerances.sliver, tolerances.noise, &frozen).remove();
    tidy_regions(result, tolerances.noise);
    result = result.compacted();
    std::vector<BoxTree<3>::Item> items;
    for (const Index face : crossing_faces(result.mesh(), tolerances.gap))
      items.push_back({box_around(corners_of(result.mesh(), face)), face});
    const BoxTree<3> crossings(std::move(items));
    const double reach = 3 * tolerances.sliver;
    bool is_worse = false;
    for (Index v = 0; v < frozen.size(); ++v) {
      const Vec3& point = skin.points[v];
      if (frozen[v] || !crossings.any(
                           [&](const Box<3>& box) {
                             return box.meets({point, point}, reach);
                           },
                           [&](Index face) {
                             return nearest_in_face(result.mesh(), face, point).squared_distance <
                                    reach * reach;
                           }))
        continue;
      frozen[v] = is_worse = true;
    }
    if (!is_worse) return result;
  }
  return skin;
}

}  // namespace seamline::uniting
