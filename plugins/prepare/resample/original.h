// The surface that is being resampled, with its lines joined into curves.
#pragma once

#include "prepare/resample/lines.h"

namespace seamline {

/// A chain of sides that are lines for the same reasons. It may end where it starts.
struct Curve {
  Lines kind = 0;
  std::vector<Index> sides;
  std::vector<double> along;  ///< The length up to each vertex, strictly ascending. One more than sides.
};

struct OriginalOptions {
  Lines given_up = 0;
  double spacing = 0;      ///< The new edges' length. The zigzags of a curve below it are no corners.
  double tip_defect = pi;  ///< If below pi: a vertex with a greater angle defect is a corner.
};

/// Has the faces of its source in their order, with a vertex for each fan.
class Original {
 public:
  Original(const Mesh& source, std::span<const Lines> lines, const OriginalOptions& options);

  Mesh mesh() const { return {positions_, triangles_, twin_, {}}; }
  const std::vector<Curve>& curves() const { return curves_; }
  Lines kept() const { return kept_; }
  /// The kinds that the source has, and that were given up.
  Lines lost() const { return lost_; }
  /// Whether it is one of several fans that touch.
  bool is_shared(Index vertex) const { return shared_[vertex]; }
  /// Whether the vertex must stay: curves end, meet or turn sharply there, or fans touch.
  bool is_corner(Index vertex) const { return corner_[vertex]; }
  std::size_t corner_count() const { return std::count(corner_.begin(), corner_.end(), true); }

  /// The place at length `t` of a curve, in the face to its left or to its right.
  Foot foot_on(const Curve& curve, double t, bool left) const;
  Vec3 point_on(const Curve& curve, double t) const;
  /// How far the curve strays from the chord between two of its places.
  double sag(const Curve& curve, double from, double to) const;

  /// The point nearest to `point` that is reached from a face by going towards it without crossing `walls`.
  /// Unlike the nearest of all points, it is never on the far side of a thin wall or of a texture seam.
  Nearest walk(Index face, const Vec3& point, Lines walls) const;

 private:
  Lines kept_at(Index side) const { return lines_[side] & kept_; }
  void split_fans(const Mesh& source);
  void mark_junctions();
  void mark_tips(double least_defect, double spacing);
  void trace_curves();
  void mark_turns(const Curve& curve, double spacing);

  std::vector<Vec3> positions_;
  std::vector<Triangle> triangles_;
  std::span<const Index> twin_;
  std::span<const Lines> lines_;
  Lines kept_;
  Lines lost_ = 0;
  double resolution_ = 0;
  std::vector<bool> shared_;
  std::vector<bool> corner_;
  std::vector<Curve> curves_;
};

}  // namespace seamline
