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

/// With this share of its patch's diagonal, a disc stays at least a pentagon.
constexpr double patch_leash = 0.06;
/// With this share of the thickness, a rod may get three sides, but no point.
constexpr double thickness_leash = 0.35;

/// A finer mesh has vertices enough, and needs no points within its faces.
constexpr std::size_t most_faces_with_centres = 8000;

/// A point that stays within this share of its leash from its face looks for no nearer one.
constexpr double near_enough = 0.2;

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

Leash::Leash(const WorkMesh& work) : points_(work.face_end()), patches_(work.face_end()) {
  const Snapshot snapshot(work);
  const Mesh mesh = snapshot.mesh();
  const auto face_of = [&](Index own) { return work.face(snapshot.halves[3 * own]); };
  std::vector<Index> twin;
  std::vector<std::uint8_t> lines;
  for (const Index h : snapshot.halves) {
    twin.push_back(snapshot.side_of[WorkMesh::opposite(h)]);
    lines.push_back(work.is_line(h) ? 1 : 0);
  }
  const DisjointSets::Labels patches = label_pieces(twin, lines);
  const DisjointSets::Labels shells = label_pieces(twin, {});
  std::vector<Box<3>> boxes(patches.count);
  for (Index side = 0; side < twin.size(); ++side) boxes[patches.of[side / 3]].add(mesh.corner(side));

  const double diagonal = norm(mesh.bounds().size());
  const BoxTree<3> tree = face_tree(mesh);
  std::vector<double> lengths(mesh.triangles.size());
  parallel_each(lengths.size(), [&](Index face) {
    const double most =
        std::min(longest_leash * diagonal, patch_leash * norm(boxes[patches.of[face]].size()));
    lengths[face] = std::max(shortest_leash * diagonal,
                             thickness_leash * thickness_at(mesh, tree, face, most / thickness_leash));
  });

  std::set<std::pair<Index, Index>> tied;  // A vertex and a patch.
  for (Index side = 0; side < twin.size(); ++side) {
    const Index face = side / 3;
    std::vector<Point>& points = points_[face_of(face)];
    const Vec3& corner = mesh.corner(side);
    patches_[face_of(face)] = patches.of[face];
    if (side % 3 == 0 && lengths.size() <= most_faces_with_centres)
      points.push_back({mesh.centre(face), lengths[face]});
    if (tied.emplace(tail(mesh.triangles, side), patches.of[face]).second)
      points.push_back({corner, lengths[face]});
    if (twin[side] != none || shells.count == 1) continue;
    const double reach = lying_share * diagonal;
    tree.any(
        [&](const Box<3>& box) {
          return box.meets({corner, corner}, reach);
        },
        [&](Index other) {
          if (shells.of[other] == shells.of[face] ||
              nearest_in_face(mesh, other, corner).squared_distance > reach * reach) {
            return false;
          }
          for (const Index own : {face, other})
            points_[face_of(own)].push_back({corner, rim_leash * diagonal});
          return true;
        });
  }
}

std::optional<Leash::Ties> Leash::after(const Change& change, double slack) const {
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
        if (patches_[tiles[i].face] != patches_[old.face]) continue;
        const double squared = nearest_in_triangle(tiles[i].corners, point.place).squared_distance;
        if (squared < least) std::tie(least, last) = std::pair(squared, i);
      }
      if (!(least < std::pow(slack * point.length, 2))) return std::nullopt;
      ties[last].second.push_back(point);
    }
  }
  return ties;
}

void Leash::exchange(Ties& ties) {
  for (auto& [face, points] : ties) points_[face].swap(points);
}

}  // namespace seamline
