// A face is always split at its longest side first, so that angles stay bounded (Rivara 1984).
#include "cut/repair/refine.h"

#include <fmt/format.h>

#include <seamline/geometry/base/ties.hpp>

namespace seamline {
namespace {

/// A step then takes seconds.
constexpr std::size_t most_faces = 2'000'000;

struct Corner {
  Index vertex;
  Vec3 weights;
  Index middle;  ///< The vertex that splits the side which leaves it, if any.
};

Index longest_side(const Mesh& mesh, Index face) {
  Index longest = 3 * face;
  for (const Index side : {3 * face + 1, 3 * face + 2}) {
    if (mesh.length(side) > (1 + tie) * mesh.length(longest)) longest = side;
  }
  return longest;
}

/// Per side: the new vertex in its middle, or `none`. They are added to `added`.
std::vector<Index> choose_middles(const Mesh& mesh, std::span<const Index> parents,
                                  std::span<const double> longest, std::vector<Vec3>& added) {
  std::vector<Index> middles(mesh.twin.size(), none);
  for (Index start = 0; start < middles.size(); ++start) {
    if (mesh.length(start) <= longest[parents[start / 3]]) continue;
    for (std::vector<Index> open{start}; !open.empty();) {
      const Index side = open.back();
      open.pop_back();
      if (middles[side] != none) continue;
      for (const Index own : {side, mesh.twin[side]}) {
        if (own == none) continue;
        middles[own] = static_cast<Index>(mesh.positions.size() + added.size());
        open.push_back(longest_side(mesh, own / 3));
      }
      added.push_back(0.5 * (mesh.corner(side) + mesh.corner(next_side(side))));
    }
  }
  return middles;
}

/// Splits at the first side that has a middle.
void add_face(std::array<Corner, 3> corners, Index parent, Remesh& made) {
  const auto split =
      std::find_if(corners.begin(), corners.end(), [](const Corner& c) { return c.middle != none; });
  if (split == corners.end()) {
    made.triangles.push_back({corners[0].vertex, corners[1].vertex, corners[2].vertex});
    made.parents.push_back(parent);
    for (const Corner& corner : corners) made.weights.push_back(corner.weights);
    return;
  }
  std::rotate(corners.begin(), split, corners.end());
  const auto& [a, b, c] = corners;
  const Corner middle{a.middle, 0.5 * (a.weights + b.weights), none};
  add_face({Corner{a.vertex, a.weights, none}, middle, c}, parent, made);
  add_face({middle, b, Corner{c.vertex, c.weights, none}}, parent, made);
}

}  // namespace

Remesh bisect_edges(const Mesh& mesh, std::span<const double> longest) {
  Remesh made{{mesh.positions.begin(), mesh.positions.end()}, {mesh.triangles.begin(), mesh.triangles.end()}};
  for (Index face = 0; face < made.triangles.size(); ++face) {
    made.parents.push_back(face);
    made.weights.insert(made.weights.end(), {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
  }
  while (true) {
    const std::vector<Index> twin = find_twins(made.triangles, made.positions.size());
    const Mesh now{made.positions, made.triangles, twin};
    std::vector<Vec3> added;
    const std::vector<Index> middles = choose_middles(now, made.parents, longest, added);
    if (added.empty()) return made.triangles.size() == mesh.triangles.size() ? Remesh{} : made;
    if (2 * added.size() + made.triangles.size() - mesh.triangles.size() > most_faces)
      throw Refused(fmt::format("refining the mesh so far would add more than {} faces", most_faces));
    Remesh next{made.positions};
    next.positions.insert(next.positions.end(), added.begin(), added.end());
    for (Index face = 0; face < made.triangles.size(); ++face) {
      std::array<Corner, 3> corners{};
      Index side = longest_side(now, face);
      for (Corner& corner : corners) {
        corner = {tail(made.triangles, side), made.weights[side], middles[side]};
        side = next_side(side);
      }
      add_face(corners, made.parents[face], next);
    }
    made = std::move(next);
  }
}

}  // namespace seamline
