// The steps of mending, in their order.
#pragma once

#include "prepare/mend/mend.h"
#include "prepare/mend/soup.h"

namespace seamline {

/// Sets the places of the vertices, and returns the sides that stay open, ascending.
std::vector<Index> weld_points(Soup& soup, const MendOptions& options);

/// Welds the points, and drops the empty faces that hold nothing together. Sharing a place
/// joins nothing yet: only edges are welded, so parts that touch at a point stay apart.
void find_places(Soup& soup, const MendOptions& options, Mends& mends);

/// Drops all but one of the polygons on the same places, except where two parts touch face to face.
void drop_doubles(Soup& soup, Mends& mends);

struct Joints {
  std::vector<Index> mate;           ///< Per side, or `none`. It may run the same way.
  std::vector<Index> part;           ///< Per face, below the number of faces.
  std::vector<std::uint8_t> turned;  ///< Per face: what makes it agree with most of its part's area.
  std::vector<Index> open;           ///< Sides that are alone on their edge.
  std::vector<Index> crowded;        ///< A side of each edge that has more than two.
  std::vector<Index> one_sided;      ///< A side of each edge that had to stay cut.
};

/// Decides which faces are neighbours. The file's own joints come first.
Joints join_faces(const Soup& soup);

/// Where open sides run along each other but have different ends: each one's ends, on the other.
std::vector<Split> find_t_junctions(const Soup& soup, std::span<const Index> open, double gap);

/// Changes `turned` for the parts that enclose a volume and face into it.
void face_outwards(const Soup& soup, Joints& joints);

/// The other empty faces, once all mates run opposite ways.
void remove_slivers(Soup& soup, std::vector<Index>& mate, Mends& mends);

// With keep_faces, these take the place of all the above.

/// Welds the points, and returns each side's mate, which runs the other way, or `none`. Drops only faces
/// without area that hold nothing together.
std::vector<Index> connect_faces(Soup& soup, const MendOptions& options, Mends& mends);

/// A list of triangles cannot tell two edges between the same two vertices apart, so this cuts the polygons
/// at one of them free. `triangles` have a vertex for each fan. Returns whether it has cut any.
bool detach_parallel_edges(const Soup& soup, std::span<const Triangle> triangles, std::size_t vertices,
                           std::vector<Index>& mate);

/// Gives faces that have next to no height a little, by moving their tips. The soup's triangles are on
/// `positions`. Returns whether it has moved any.
bool lift_slivers(const Soup& soup, std::vector<Vec3>& positions);

}  // namespace seamline
