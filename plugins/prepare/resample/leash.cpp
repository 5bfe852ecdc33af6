#include "prepare/resample/leash.h"

#include <set>

#include <seamline/geometry/mesh/distance.hpp>

namespace seamline {
namespace {

/// Shares of the diagonal. The shortest is about a millimetre on a usual paper model.
constexpr double longest_leash = 0.01;
constexpr double shortest_leash = 0.003;
constexpr double rim_leash = 0.004;
/// A boundary vertex lies on a face if it is within this share of the diagonal.
constexpr double lying_share = 2e-4;

/// With this share of its patch's diagonal, a disc keeps about eight sides.
constexpr double patch_leash = 0.035;
/// With this share of the thickness, a rod may get three sides, but no point.
constexpr double thickness_leash = 0.35;

/// A finer mesh has vertices enough, and needs no points within its faces.
constexpr std::size_t most_faces_with_centres = 8000;

/// A point that stays within this share of its leash from its face looks for no nearer one.
constexpr double near_enough = 0.2;

/// A sharp corner lies so much further from a rounded one than that does from the sharp one's faces.
constexpr double corner_reach = std::numbers::sqrt3;

/// How far a face is from the back of another, or `limit` if that is less.
double thickness_at(const Mesh& mesh, const BoxTree<3>& tree, Index face, double limit) {
  const Vec3 start = mesh.centre(face);
  const Vec3 way = -1.0 * unit_or_zero(mesh.normal(face));
  Box<3> box;
  box.add(start);
  box.add(start + limit * way);
  tree.any([&](const Box<3>& other) { return box.meets(other); },
           [&](Index other) {
             const Vec3 normal = mesh.normal(other);
             if (!(dot(normal, way) > 0)) return false;
             const double distance = dot(normal, mesh.corner(3 * other) - start) / dot(normal, way);
             if (distance > 0 && distance < limit &&
                 std::ranges::min(weights_in_plane(mesh, other, start + distance * way)) >= -lying_share) {
               limit = distance;
             }
             return false;
           });
  return limit;
}

}  // namespace

Leash::Leash(const WorkMesh& work, const Walls& walls, double length)
    : walls_(walls),
      old_(work),
      tree_(face_tree(old_.mesh())),
      points_(work.face_end()),
      patches_(work.face_end()) {
  const Mesh mesh = old_.mesh();
  std::vector<Index> twin;
  std::vector<std::uint8_t> lines;
  for (const Index h : old_.halves) {
    if (twin.size() % 3 == 0) faces_.push_back(work.face(h));
    twin.push_back(old_.side_of[WorkMesh::opposite(h)]);
    lines.push_back(work.is_line(h) ? 1 : 0);
  }
  const DisjointSets::Labels patches = label_pieces(twin, lines);
  const DisjointSets::Labels shells = label_pieces(twin, {});
  std::vector<Box<3>> boxes(patches.count);
  for (Index side = 0; side < twin.size(); ++side) boxes[patches.of[side / 3]].add(mesh.corner(side));

  const double diagonal = norm(mesh.bounds().size());
  lengths_.resize(faces_.size());
  parallel_each(lengths_.size(), [&](Index face) {
    const double most =
        std::min(longest_leash * diagonal, patch_leash * norm(boxes[patches.of[face]].size()));
    lengths_[face] =
        length > 0 ? length
                   : std::max(shortest_leash * diagonal,
                              thickness_leash * thickness_at(mesh, tree_, face, most / thickness_leash));
  });

  longest_ = std::ranges::max(lengths_);

  std::set<std::array<Index, 3>> tied;  // A vertex, a patch and a wall.
  for (Index side = 0; side < twin.size(); ++side) {
    const Index own = side / 3;
    const Index face = faces_[own];
    patches_[face] = patches.of[own];
    if (side % 3 == 0 && faces_.size() <= most_faces_with_centres)
      points_[face].push_back({mesh.centre(own), lengths_[own], walls.of(face)});
    if (tied.insert({tail(mesh.triangles, side), patches_[face], walls.of(face)}).second)
      points_[face].push_back({mesh.corner(side), lengths_[own], walls.of(face)});
    if (twin[side] == none && shells.count > 1) tie_rim(side, shells, diagonal);
  }
}

void Leash::tie_rim(Index side, const DisjointSets::Labels& shells, double diagonal) {
  const Mesh mesh = old_.mesh();
  const Vec3& corner = mesh.corner(side);
  const double reach = lying_share * diagonal;
  tree_.any(
      [&](const Box<3>& box) {
        return box.meets({corner, corner}, reach);
      },
      [&](Index other) {
        if (shells.of[other] == shells.of[side / 3] ||
            nearest_in_face(mesh, other, corner).squared_distance > reach * reach) {
          return false;
        }
        for (const Index own : {side / 3, other})
          points_[faces_[own]].push_back({corner, rim_leash * diagonal});
        return true;
      });
}

/// A wall may grow over what lay beside it, but nothing may grow over a wall.
bool Leash::is_near_old(const Vec3& point, Index face, const Slack& slack) const {
  const double factor = slack.factor;
  const bool avoids_walls = slack.holds_walls && walls_.of(face) == none;
  const auto is_near = [&](Index own) {
    if (patches_[faces_[own]] != patches_[face] || (avoids_walls && walls_.of(faces_[own]) != none) ||
        nearest_in_face(old_.mesh(), own, point).squared_distance > std::pow(factor * lengths_[own], 2)) {
      return false;
    }
    hint_ = own;
    return true;
  };
  const auto is_within = [&](double reach) {
    return tree_.any([&](const Box<3>& box) { return box.meets({point, point}, reach); }, is_near);
  };
  return is_near(hint_) || is_within(near_enough * longest_) || is_within(factor * longest_);
}

std::optional<Leash::Ties> Leash::after(const Change& change, const Slack& slack) const {
  std::vector<Tile> tiles = change.after;
  tiles.insert(tiles.end(), change.beside.begin(), change.beside.end());
  Ties ties;
  for (const Tile& tile : change.after) ties.emplace_back(tile.face, std::vector<Point>());
  for (const Tile& tile : change.beside) ties.emplace_back(tile.face, points_[tile.face]);
  for (const Tile& old : change.before) {
    std::size_t last = std::ranges::find(tiles, old.face, &Tile::face) - tiles.begin();
    if (last == tiles.size()) ties.emplace_back(old.face, std::vector<Point>());
    for (const Point& point : points_[old.face]) {
      double least = infinity;
      const std::size_t first = last;
      for (std::size_t k = 0; k < tiles.size() && least > std::pow(near_enough * point.length, 2); ++k) {
        const std::size_t i = (first + k) % tiles.size();
        if (patches_[tiles[i].face] != patches_[old.face] ||
            (slack.holds_walls && point.wall != none && point.wall != walls_.of(tiles[i].face))) {
          continue;
        }
        const double squared = nearest_in_triangle(tiles[i].corners, point.place).squared_distance;
        if (squared < least) std::tie(least, last) = std::pair(squared, i);
      }
      if (!(least < std::pow(slack.factor * point.length, 2))) return std::nullopt;
      ties[last].second.push_back(point);
    }
  }
  const bool at_wall =
      std::ranges::any_of(tiles, [&](const Tile& tile) { return walls_.of(tile.face) != none; });
  const Slack outwards{(at_wall ? corner_reach : 1) * slack.factor, slack.holds_walls};
  for (const auto& [face, t] : change.after) {
    for (const Vec3& point :
         {t[0], 0.5 * (t[0] + t[1]), 0.5 * (t[0] + t[2]), (1.0 / 3) * (t[0] + t[1] + t[2])}) {
      if (!is_near_old(point, face, outwards)) return std::nullopt;
    }
  }
  return ties;
}

void Leash::exchange(Ties& ties) {
  for (auto& [face, points] : ties) points_[face].swap(points);
}

}  // namespace seamline
