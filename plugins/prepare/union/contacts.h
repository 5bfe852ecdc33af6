// The parts of a mesh, and where they cross or touch.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include "prepare/union/tolerances.h"

namespace seamline::uniting {

/// The sets of faces that hang together.
struct Parts {
  struct Part {
    Index first = none;  ///< Its first face.
    double area = 0;
    Box<3> box;
    Vec3 opening{};          ///< The sum of its faces' areas, each along its normal.
    std::vector<Index> rim;  ///< The sides without a twin.

    /// Whether it is open and yet has an inside. A bowl's opening is half of its area, and a sail's over
    /// three quarters.
    bool is_shell() const { return !rim.empty() && norm(opening) < 0.6 * area; }
  };

  /// The mesh's own, except that a closed part without volume is a sheet given twice, and is cut into the
  /// two.
  std::vector<Index> twin;
  std::vector<Index> of;  ///< Per face.
  std::vector<Part> all;
};

Parts find_parts(const Mesh& mesh, const Tolerances& tolerances);

struct Contacts {
  // Pairs of faces, the lower first, in ascending order.
  std::vector<std::array<Index, 2>> crossing;
  std::vector<std::array<Index, 2>> coplanar;  ///< They overlap in one plane.
  std::vector<std::array<Index, 2>> resting;   ///< The rim of one lies on the other.

  /// Per part: whether it is open, and another of its size lies in its very place, as the two sides of a leaf
  /// do.
  std::vector<bool> is_double;

  bool empty() const { return crossing.empty() && coplanar.empty() && resting.empty(); }
};

Contacts find_contacts(const Mesh& mesh, const Parts& parts, const Tolerances& tolerances);

}  // namespace seamline::uniting
