// What a collapse costs: Garland and Heckbert, "Surface Simplification Using Quadric Error Metrics", 1997.
// Lines add planes that stand upright on their faces.
#pragma once

#include "prepare/resample/anchored_mesh.h"
#include "prepare/resample/quadric.h"
#include "prepare/resample/walls.h"

namespace seamline {

/// A place for the two ends of an edge.
struct Choice {
  Vec3 point{};
  double share = 0;  ///< Of the way along the edge's curve, if it has one.
  double cost = infinity;
};

class Errors {
 public:
  /// `spacing` is the new edges' length. The texture counts on the faces that show a picture.
  Errors(const AnchoredMesh& work, const Walls& walls, const Pictures& pictures, double spacing);

  /// Whether the vertex must stay on its line's course, and so may only slide along it.
  bool is_bound(Index v) const;
  /// For a half-edge from its looser end. Those that do not apply cost infinitely much.
  std::array<Choice, 4> choices(Index h) const;
  double cost(Index h, const Vec3& point) const { return cost(sum_at(h), h, point); }
  /// What it costs if that leaves thin faces.
  double with_thinness(Index h, double cost, const Effect& effect) const;
  /// Whether the point lies on all the planes that the two ends stand for, but for a file's rounding.
  bool is_free(Index h, const Vec3& point) const;
  /// The root of the mean squared distance from the planes that a vertex stands for.
  double distance(Index v, const Vec3& point) const;
  /// The vertices that lie exactly on all the planes that they stand for, such as those of a box.
  std::vector<bool> exact_vertices() const;

  void merge(Index gone, Index stays);

 private:
  bool is_within(double share, const Quadric& quadric, const Vec3& point) const;
  void add_plane(Index v, const Vec3& normal, double weight, bool on_bevel);
  void add_textures(const Pictures& pictures);
  Quadric sum_at(Index h) const;
  double cost(const Quadric& sum, Index h, const Vec3& point) const;
  double cost_scale(Index h) const;

  const AnchoredMesh& work_;
  std::span<const Vec2> uv_;
  Vec3 centre_{};
  double diagonal_ = 0;
  std::vector<Quadric> quadrics_;
  std::vector<double> areas_;
  std::vector<TextureQuadric> textures_;  ///< Empty without a picture. Used only for free vertices.
};

}  // namespace seamline
