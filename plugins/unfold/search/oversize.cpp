// The surface is taken as convex cells: a convex region that is divided is one, and so is each other
// triangle. Planes slice the cells, and each cell that has changed becomes a fan around its middle.
#include "unfold/search/oversize.h"

#include <map>

#include <seamline/geometry/mesh/outlines.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/sheets/meetings.h"
#include "unfold/search/frames.h"

namespace seamline {
namespace {

/// A slice passes through a vertex that is within this share of the room, rather than leave a tiny edge.
constexpr double snap_share = 0.02;
/// In radians: an outline that turns back by less is convex.
constexpr double straight = 1e-4;

/// A corner of a cell, and the old face whose side or area lies along the way to the next.
struct Corner {
  Index vertex;
  Index face;
};
using Cell = std::vector<Corner>;

/// Where the lines between a region's tiles lie: at whole values of place().
struct Lattice {
  std::array<Vec3, 2> axes;
  Vec2 low;
  Vec2 step;

  double place(const Vec3& point, int k) const { return (dot(axes[k], point) - low[k]) / step[k]; }
};

/// The faces of each set that hangs together across joints of at least this kind.
std::vector<std::vector<Index>> sets_of(const Hinges& hinges, Joint least, Unfolding& net) {
  std::vector<std::uint8_t> joined;
  for (const Joint joint : hinges.joint) joined.push_back(joint >= least ? 1 : 0);
  net = lay_net(hinges, joined);
  std::vector<std::vector<Index>> sets(1 + *std::max_element(net.piece.begin(), net.piece.end()));
  for (Index face = 0; face < net.piece.size(); ++face) sets[net.piece[face]].push_back(face);
  return sets;
}

std::vector<Vec2> hull_of(const Unfolding& net, const std::vector<Index>& faces) {
  std::vector<Vec2> points;
  for (const Index face : faces) points.insert(points.end(), &net.uv[3 * face], &net.uv[3 * face] + 3);
  std::vector<Vec2> hull = convex_hull(points);
  return hull.empty() ? points : hull;
}

/// Along the region's smallest box, with the fewest tiles.
Lattice lattice_of(const Hinges& hinges, const Unfolding& net, const std::vector<Index>& faces, Vec2 room) {
  const Mesh& mesh = hinges.mesh;
  const Index first = 3 * *std::max_element(faces.begin(), faces.end(), [&](Index a, Index b) {
                        return hinges.face_area(a) < hinges.face_area(b);
                      });
  const std::vector<Vec2> hull = hull_of(net, faces);
  const Vec2 axis = smallest_box_axis(hull);
  const Box<2> box = box_along(hull, axis);
  const Index side = first + (hinges.length[first] >= hinges.length[first + 1] ? 0 : 1);
  const Vec3 along = (1 / hinges.length[side]) * (mesh.corner(next_side(side)) - mesh.corner(side));
  const Vec3 normal = mesh.normal(first / 3);
  const Vec3 across = norm(normal) > 0 ? (1 / norm(normal)) * cross(normal, along) : normal;
  const Vec2 own = in_frame(axis, (1 / hinges.length[side]) * (net.uv[next_side(side)] - net.uv[side]));
  Lattice lattice{{own[0] * along + own[1] * across, own[0] * across - own[1] * along}};

  const auto counts = [&](const Vec2& tile) {
    const double snap = 2 * snap_share * std::min(room[0], room[1]);
    const auto count = [&](int k) {
      return box.size()[k] <= tile[k] ? 1 : std::ceil(box.size()[k] / (tile[k] - snap));
    };
    return Vec2{count(0), count(1)};
  };
  const Vec2 upright = counts(room);
  const Vec2 sideways = counts({room[1], room[0]});
  const Vec2 count = upright[0] * upright[1] <= sideways[0] * sideways[1] ? upright : sideways;
  for (const int k : {0, 1}) {
    lattice.low[k] = dot(lattice.axes[k], mesh.corner(side)) + box.low[k] - in_frame(net.uv[side], axis)[k];
    lattice.step[k] = count[k] > 1 ? box.size()[k] / count[k] : infinity;
  }
  return lattice;
}

class Slicer {
 public:
  Slicer(const Mesh& mesh, double snap) : mesh_(mesh), snap_(snap) {
    made_.positions.assign(mesh.positions.begin(), mesh.positions.end());
  }

  /// Into the parts between the lattice's lines.
  std::vector<Cell> slice(Cell cell, const Lattice& lattice) {
    std::vector<Cell> cells{std::move(cell)};
    for (const int k : {0, 1}) {
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const Box<2> range = range_of(cells[i], lattice);
        const double margin = snap_ / lattice.step[k];
        for (double line = std::floor(range.high[k] - margin); line > range.low[k] + margin; --line) {
          if (Cell above = cut_off(cells[i], lattice, k, line); !above.empty())
            cells.push_back(std::move(above));
        }
      }
    }
    return cells;
  }

  Box<2> range_of(const Cell& cell, const Lattice& lattice) const {
    Box<2> range;
    for (const Corner& corner : cell)
      range.add(Vec2{lattice.place(at(corner), 0), lattice.place(at(corner), 1)});
    return range;
  }

  /// Call it when all slices are made. Returns the number of faces so far.
  std::size_t add_faces(Cell cell) {
    take_in_splits(cell);
    if (cell.size() == 3 && cell[0].face == cell[1].face && cell[0].face == cell[2].face)
      return add_face({cell[0].vertex, cell[1].vertex, cell[2].vertex}, cell[0].face);
    Vec3 sum{};
    for (const Corner& corner : cell) sum += at(corner);
    const Index middle = add_vertex((1.0 / static_cast<double>(cell.size())) * sum);
    for (std::size_t i = 0; i < cell.size(); ++i)
      add_face({cell[i].vertex, cell[(i + 1) % cell.size()].vertex, middle}, cell[i].face);
    return made_.triangles.size();
  }

  Remesh result() && { return std::move(made_); }

 private:
  const Vec3& at(const Corner& corner) const { return made_.positions[corner.vertex]; }

  Index add_vertex(Vec3 position) {
    made_.positions.push_back(position);
    return static_cast<Index>(made_.positions.size() - 1);
  }

  std::size_t add_face(const Triangle& vertices, Index parent) {
    made_.triangles.push_back(vertices);
    made_.parents.push_back(parent);
    const Vec3 normal = mesh_.normal(parent);
    const Triangle& old = mesh_.triangles[parent];
    for (const Index vertex : vertices) {
      const auto weight = [&](int k) {
        const Vec3& point = made_.positions[vertex];
        if (std::count(old.begin(), old.end(), vertex) > 0 || dot(normal, normal) == 0)
          return old[k] == vertex ? 1.0 : 0.0;
        return dot(normal, cross(mesh_.positions[old[(k + 1) % 3]] - point,
                                 mesh_.positions[old[(k + 2) % 3]] - point)) /
               dot(normal, normal);
      };
      made_.weights.push_back({1 - weight(1) - weight(2), weight(1), weight(2)});
    }
    return made_.triangles.size();
  }

  /// Those that the slices of its neighbours have made in its sides.
  void take_in_splits(Cell& cell) {
    for (std::size_t i = 0; i < cell.size();) {
      const Corner& a = cell[i];
      const Corner& b = cell[(i + 1) % cell.size()];
      const auto found = split_points_.find(std::minmax(at(a), at(b)));
      if (found == split_points_.end()) {
        ++i;
      } else {
        cell.insert(cell.begin() + static_cast<std::ptrdiff_t>(i) + 1, {split(a, b, found->second), a.face});
      }
    }
  }

  /// The vertex that divides an edge. Any loose edge along it is divided at the same point, or the two could
  /// not be matched for gluing.
  Index split(const Corner& a, const Corner& b, Vec3 point) {
    split_points_.emplace(std::minmax(at(a), at(b)), point);
    const auto [known, is_new] = splits_.try_emplace(std::minmax(a.vertex, b.vertex));
    if (is_new) known->second = add_vertex(point);
    return known->second;
  }

  /// Returns what lies above a line, and leaves the rest. Empty if the line only grazes the cell.
  Cell cut_off(Cell& cell, const Lattice& lattice, int k, double line) {
    take_in_splits(cell);
    std::array<Index, 2> ends{none,
                              none};  // Where the outline rises above the line, and where it comes down.
    for (std::size_t i = 0; i < cell.size(); ++i) {
      const Corner& a = cell[i];
      const Corner& b = cell[(i + 1) % cell.size()];
      const double from = lattice.place(at(a), k) - line;
      const double to = lattice.place(at(b), k) - line;
      if ((from > 0) == (to > 0)) continue;
      const Vec3 point = at(a) + from / (from - to) * (at(b) - at(a));
      const Corner& nearer = std::abs(from) <= std::abs(to) ? a : b;
      ends[to > 0 ? 0 : 1] = norm(point - at(nearer)) <= snap_ ? nearer.vertex : split(a, b, point);
    }
    if (ends[0] == none || ends[0] == ends[1]) return {};
    take_in_splits(cell);
    const auto find = [&](Index vertex) {
      return std::find_if(cell.begin(), cell.end(), [&](const Corner& c) { return c.vertex == vertex; });
    };
    std::rotate(cell.begin(), find(ends[0]), cell.end());
    Cell above(cell.begin(), find(ends[1]) + 1);
    Cell below(find(ends[1]), cell.end());
    below.push_back(cell[0]);
    if (is_line(above) || is_line(below)) return {};
    cell = std::move(below);
    return above;
  }

  bool is_line(const Cell& cell) const {
    const Vec3 chord = at(cell.back()) - at(cell[0]);
    return std::all_of(cell.begin(), cell.end(), [&](const Corner& corner) {
      return norm(cross(chord, at(corner) - at(cell[0]))) <= straight * snap_ * norm(chord);
    });
  }

  const Mesh& mesh_;
  double snap_;
  Remesh made_;
  std::map<std::pair<Index, Index>, Index> splits_;  ///< The vertex that each split edge has got.
  std::map<std::pair<Vec3, Vec3>, Vec3> split_points_;
};

/// The outline of each flat region that is convex, or nothing. One that a loose face stands on keeps its
/// edges.
std::vector<Cell> convex_outlines(const Hinges& hinges, const Unfolding& regions, std::size_t count) {
  const std::vector<std::uint8_t> border = hinges.looser_than(Joint::flat);
  std::vector<Cell> outlines(count);
  std::vector<bool> seen(count);
  for (const std::vector<Index>& loop : outline_sides(hinges.mesh.twin, border)) {
    const Index region = regions.piece[loop[0] / 3];
    std::vector<Vec2> points;
    for (const Index side : loop) {
      points.push_back(regions.uv[side]);
      outlines[region].push_back({tail(hinges.mesh.triangles, side), side / 3});
    }
    const std::vector<double> turns = turning_angles(points);
    const auto is_convex = [](double turn) { return turn > -straight && turn < pi - straight; };
    if (seen[region] || !std::all_of(turns.begin(), turns.end(), is_convex)) outlines[region].clear();
    seen[region] = true;
  }
  for (const std::vector<Index>& sides : find_meetings(hinges.mesh)) {
    for (const Index side : sides) {
      if (border[side] == 0) outlines[regions.piece[side / 3]].clear();
    }
  }
  return outlines;
}

}  // namespace

PageTiles tile_to_fit(const Hinges& hinges, const Vec2& room, std::span<const Index> settled) {
  Unfolding polygons;
  Unfolding flats;
  const std::vector<std::vector<Index>> regions = sets_of(hinges, Joint::flat, flats);
  std::map<Index, Lattice> lattices;
  PageTiles tiling;
  for (const std::vector<Index>& faces : sets_of(hinges, Joint::polygon, polygons)) {
    const Index region = flats.piece[faces[0]];
    if (!settled.empty() && settled[faces[0]] != none) continue;
    if (lattices.contains(region) || fit_into(safe_share * room, hull_of(polygons, faces))) continue;
    lattices[region] = lattice_of(hinges, flats, regions[region], safe_share * room);
    tiling.oversize.push_back(faces[0]);
  }
  if (lattices.empty()) return {{}, {}, std::move(polygons.piece)};

  Slicer slicer(hinges.mesh, snap_share * safe_share * std::min(room[0], room[1]));
  const std::vector<Cell> outlines = convex_outlines(hinges, flats, regions.size());
  std::vector<std::pair<Cell, Index>> cells;
  std::map<std::array<double, 3>, Index> tiles;
  for (Index face = 0; face < hinges.face_count(); ++face) {
    const Index region = flats.piece[face];
    Cell cell;
    for (const Index vertex : hinges.mesh.triangles[face]) cell.push_back({vertex, face});
    const auto lattice = lattices.find(region);
    if (lattice == lattices.end()) {
      cells.emplace_back(cell, polygons.piece[face]);
      continue;
    }
    if (!outlines[region].empty() && face != regions[region][0]) continue;
    for (Cell& part : slicer.slice(outlines[region].empty() ? cell : outlines[region], lattice->second)) {
      const Box<2> range = slicer.range_of(part, lattice->second);
      const auto place = [&](int k) { return std::floor((range.low[k] + range.high[k]) / 2); };
      const auto next = static_cast<Index>(hinges.face_count() + tiles.size());
      cells.emplace_back(
          part, tiles.try_emplace({static_cast<double>(region), place(0), place(1)}, next).first->second);
    }
  }
  for (const auto& [cell, tile] : cells) tiling.tile.resize(slicer.add_faces(cell), tile);
  tiling.mesh = std::move(slicer).result();
  return tiling;
}

}  // namespace seamline
