// A work mesh that knows where each of its vertices lies on the original.
#pragma once

#include "edit/work_mesh.h"
#include "prepare/resample/original.h"

namespace seamline {

/// The side of equilateral triangles of which so many cover an area.
inline double equilateral_side(double area, std::size_t faces) {
  return std::sqrt(4 / std::numbers::sqrt3 * area / static_cast<double>(faces));
}

/// Interpolates an array that has a row for each corner.
template <std::size_t N>
Vec<N> value_at(std::span<const Vec<N>> values, const Foot& foot) {
  const Vec<N>* corners = &values[3 * foot.face];
  return foot.weights[0] * corners[0] + foot.weights[1] * corners[1] + foot.weights[2] * corners[2];
}

/// A place for a vertex. `t` is the length along its curve, if it is on one.
struct Place {
  Vec3 point{};
  double t = 0;
};

/// Its lines are the original's curves.
class AnchoredMesh : public WorkMesh {
 public:
  explicit AnchoredMesh(const Original& original);

  const Original& original() const { return original_; }
  /// For an edge on a line.
  const Curve& curve(Index h) const { return original_.curves()[line(h)]; }
  /// The reasons for which the edge is a line, if any.
  Lines kind(Index h) const { return is_line(h) ? curve(h).kind : 0; }
  /// Where the half-edge starts on its curve.
  double along(Index h) const { return along_[h]; }
  Place place(Index h) const { return {point(from(h)), along(h)}; }
  /// The place at a share of the way along the edge's stretch of its curve.
  Place on_curve(Index h, double share) const {
    const double t = along(h) + share * (along(opposite(h)) - along(h));
    return {original_.point_on(curve(h), t), t};
  }
  /// Whether the vertex is on a boundary or a seam, or fans touch there.
  bool is_firm(Index v) const;
  /// Where the start of a half-edge with a face lies on the original, on that face's side of all lines.
  Foot foot(Index h) const;
  /// The place on the original to which from(h) comes if it heads for `goal` through the face of h.
  Foot project(Index h, const Vec3& goal) const {
    return original_.walk(foot(h).face, goal, original_.kept()).foot;
  }

  /// `at` has the `t` of to(h), unless both are within one curve. Two corners may meet along their line.
  void collapse_to(Index h, const Place& at);
  /// Fails if the original is not within reach of the edge's middle, as where it is folded.
  bool split_on_original(Index h);
  /// A move() leaves the foot where it is.
  void set_foot(Index v, const Foot& foot) { feet_[v] = foot; }
  /// Moves from(h) along the curve of h.
  void slide(Index h, const Place& at);

  struct Memo {
    WorkMesh::Memo mesh;
    std::vector<double> along;  ///< For its halves, if an end is on a line.
    Foot foot;
  };
  Memo remember(Index h) const;
  void restore(const Memo& memo);

 private:
  void set_along(Index h, double start, double end) {
    along_[h] = start;
    along_[opposite(h)] = end;
  }

  const Original& original_;
  std::vector<Foot> feet_;     ///< Per vertex, unless it is on a line.
  std::vector<double> along_;  ///< Per half-edge.
};

/// The finished mesh, with the source's arrays on it.
Resampled carry_over(const Source& source, const AnchoredMesh& work, const Progress& progress);

}  // namespace seamline
