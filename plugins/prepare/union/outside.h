// Which faces of an arrangement make the outer skin.
#pragma once

#include "prepare/union/offset.h"

namespace seamline::uniting {

/// An arrangement, with what it was made from.
struct Cutup {
  const Parts& parts;
  const Offset& offset;
  const Arrangement& arrangement;
  const std::vector<Vec3>& restored;
  const Tolerances& tolerances;

  Index origin(Index face) const { return offset.faces[arrangement.parents[face]]; }
  Index part(Index face) const { return parts.of[origin(face)]; }
  bool is_skirt(Index face) const { return arrangement.parents[face] >= parts.of.size(); }
};

/// Per face of the arrangement.
struct Exposure {
  bool front = false;  ///< Whether the air outside reaches that side.
  bool back = false;
  bool stays = false;

  bool turns_over() const { return back && !front; }
};

/// A face stays if the air reaches it, unless it lies inside an open shell, or under a sheet in its own
/// plane. With `keep_visible`, what is plainly seen through a shell's opening stays too, such as fruit in a
/// bowl.
std::vector<Exposure> find_exposure(const Cutup& cutup, bool keep_visible);

/// For parts without contacts: whether one may lie inside another.
bool may_hide_parts(const Mesh& mesh, const Parts& parts);

/// For each side of the faces that stay, the side that it is joined to, or `none`. Where more than two stay
/// at an edge, a solid stays closed, or else the larger sheet stays whole. The others end there.
std::vector<Index> join_faces(const Cutup& cutup, std::span<const Exposure> exposure);

}  // namespace seamline::uniting
