// The shape to approximate.
#pragma once

#include <seamline/geometry/mesh/distance.hpp>
#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// A mesh, and what must or should be a seam on it.
struct Marked {
  Mesh mesh;
  std::span<const std::uint8_t> seam;   ///< Per side: given seams and creases.
  std::span<const std::uint8_t> given;  ///< Per side: seams that must stay. May be empty.
  std::span<const Vec3> tips;           ///< The points of cones.
};

/// With free seams for all of its lines, and no sizes or pins. Positions are taken from `origin` in units of
/// `extent`.
Shell shell_of(const Marked& marked, const Vec3& origin, double extent);

/// A point that the result should pass.
struct Sample {
  Vec3 point;
  Vec3 normal;
  double area;  ///< Times its weight.
};

/// A boundary, crease or given seam, from one corner to the next.
struct Line {
  std::vector<Index> sides;
  bool stays = false;  ///< Only a crease does not.
  bool given = false;
};

class Target {
 public:
  /// `even` is a manifold with well-shaped faces. Positions are taken from `origin` in units of `extent`.
  Target(const Marked& even, const Vec3& origin, double extent);
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;

  /// The target itself, with its lines and corners.
  const Shell& shell() const { return shell_; }
  const Line& line(Index id) const { return lines_[id]; }
  bool is_tip(Index corner) const { return std::find(tips_.begin(), tips_.end(), corner) != tips_.end(); }
  const ClosestPoints& closest() const { return closest_; }
  /// The wanted length of edges at a place, where the mean is about 1.
  double size_at(const Foot& foot) const;
  /// How much a distance counts there. Without more weight, a thin limb would be let shrink to a thread,
  /// which is as near to it as a patch is to the body.
  double weight_at(const Foot& foot) const;
  /// The vertices of a mesh that lies on the target.
  std::vector<Sample> samples_of(const Mesh& mesh) const;
  /// The nearest point of a line, and the line's direction there.
  std::array<Vec3, 2> on_line(Index id, const Vec3& point) const;
  /// A shell on the target whose edges have about this length, and are shorter where it bends.
  Shell resampled(double spacing) const;

 private:
  void find_corners(const Marked& even, const Vec3& origin, double extent);
  void number_lines(const Marked& even);
  void find_sizes();

  Shell shell_;
  ClosestPoints closest_;
  std::vector<Line> lines_;
  std::vector<Index> tips_;
};

/// The nearest point that can be reached from `face` by coming ever nearer.
Nearest walk_towards(const Mesh& mesh, Index face, const Vec3& point);

}  // namespace seamline::wrapping
