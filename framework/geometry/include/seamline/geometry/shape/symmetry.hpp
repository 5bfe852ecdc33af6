// The mirrors and rotations that take a shape into itself.
#pragma once

#include <span>
#include <vector>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// An orthogonal map about `centre`.
struct Motion {
  std::array<Vec3, 3> rows;
  Vec3 centre;

  Vec3 operator()(const Vec3& point) const {
    const Vec3 arm = point - centre;
    return centre + Vec3{dot(rows[0], arm), dot(rows[1], arm), dot(rows[2], arm)};
  }
};

enum class SymmetryKind { mirror, rotation, all };

/// Every symmetry leaves it in place. Throws Refused if the surface has no area.
Vec3 area_centroid(const Mesh& mesh);

/// The direction may have any length. These throw Refused if that is 0, or the order is below 1.
Motion mirror_in(const Vec3& normal, const Vec3& centre);
Motion rotation_about(const Vec3& axis, int order, const Vec3& centre);

/// All products of the generators, the identity first. Their axes need only three digits: the result is the
/// exact group next to them. Empty unless it has at most 120 motions, and all keep one generator's centre.
std::vector<Motion> group_of(std::span<const Motion> generators);

/// The root-mean-square distance of the moved surface from the surface, over the root of its area.
double asymmetry(const Mesh& mesh, const Motion& motion);

/// What still counts as symmetric: above the facets of a coarse mesh, and below a limb out of place.
inline constexpr double most_asymmetry = 0.008;

/// A group about the area centroid, the identity first, or that alone. It goes by the shape, and prefers
/// motions that take vertices to vertices, and then the coordinate axes. The plane of a flat sheet is no
/// mirror.
///
/// mirror: the best plane. rotation: the axis of the highest order, up to 60; a surface of revolution gets 6,
/// or another order up to 8 that suits its vertices. all: the largest group with that axis. A sphere gets the
/// group of its vertices, or the icosahedral one if that has fewer than 12 motions.
std::vector<Motion> find_symmetry(const Mesh& mesh, SymmetryKind kind);

}  // namespace seamline
