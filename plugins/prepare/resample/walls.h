// The flat regions that must stay in their planes, and the bevels between them.
#pragma once

#include <optional>

#include "prepare/resample/change.h"

namespace seamline {

struct WallOptions {
  double face_area = 0;  ///< The mean of the new faces.
  double narrow = 0;     ///< The widest bevel that is to go.
};

/// Goes by the faces' indices, which a work mesh keeps.
class Walls {
 public:
  Walls(const Mesh& mesh, const WallOptions& options);

  bool empty() const { return planes_.empty(); }
  /// The wall of a face, or `none`. So too for the missing face of a boundary.
  Index of(Index face) const { return face == none ? none : wall_[face]; }
  /// Whether the face came as part of a narrow, slanting rim of a wall.
  bool is_bevel(Index face) const { return face != none && bevel_[face]; }
  bool touch(const WorkMesh& work, Index v) const;

  /// The nearest point that lies in the walls of all faces that would be left around a and b once they are
  /// one. Nothing if those walls do not meet. The two may be the same vertex.
  std::optional<Vec3> settle(const WorkMesh& work, Index a, Index b, const Vec3& point) const;
  /// The faces around v that have left their planes belong to no wall from now on.
  void release(const WorkMesh& work, Index v);

 private:
  struct Plane {
    Vec3 normal{};
    Vec3 point{};

    double height(const Vec3& p) const { return dot(normal, p - point); }
  };

  void find_bevels(const Mesh& mesh, double narrow);

  double tolerance_;
  std::vector<Plane> planes_;
  std::vector<Index> wall_;
  std::vector<bool> bevel_;
};

}  // namespace seamline
