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
  /// For an edge with an end on a wall: 0 if it runs straight across a bevel, and 1 if along it.
  double skew(const WorkMesh& work, Index h) const;

  /// The nearest point that lies in the walls of all faces that would be left around a and b once they are
  /// one. Nothing if those walls do not meet. The two may be the same vertex.
  std::optional<Vec3> settle(const WorkMesh& work, Index a, Index b, const Vec3& point) const;
  /// The faces around v that have left their planes belong to no wall from now on.
  void release(const WorkMesh& work, Index v);

 private:
  struct Plane {
    Vec3 normal{};
    Vec3 point{};
    double tolerance = 0;

    double height(const Vec3& p) const { return dot(normal, p - point); }
    bool has(const Vec3& p) const { return std::abs(height(p)) <= tolerance; }
  };

  /// Of the regions that `bent` divides, takes those that are flat within a share of the diagonal, and as
  /// large as `least` new faces.
  void add_walls(const Mesh& mesh, std::span<const std::uint8_t> bent, double tolerance, double least,
                 const WallOptions& options);
  void find_bevels(const Mesh& mesh, double narrow);

  std::vector<Plane> planes_;
  std::vector<Index> wall_;
  std::vector<bool> bevel_;
};

}  // namespace seamline
