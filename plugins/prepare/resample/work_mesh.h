// A mesh under collapses, splits and flips that keep its topology and its lines.
#pragma once

#include <OpenMesh/Core/Mesh/TriConnectivity.hh>

#include "prepare/resample/original.h"

namespace seamline {

/// The side of equilateral triangles of which so many cover an area.
inline double equilateral_side(double area, std::size_t faces) {
  return std::sqrt(4 / std::numbers::sqrt3 * area / static_cast<double>(faces));
}

/// Of an array on corners.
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

/// What an edit would do to the faces that it changes. Quality is area over the sum of squared sides, scaled
/// to be 1 for an equilateral triangle.
struct Effect {
  bool folds = false;  ///< A face would turn over, fold onto a neighbour, or lose its area.
  double worst_before = 1;
  double worst_after = 1;

  /// Whether it is sound, and leaves no face below `quality` unless there was a worse one.
  bool keeps(double quality) const { return !folds && worst_after >= std::min(quality, worst_before); }
};

/// OpenMesh holds the connectivity, and points are doubles beside it. Half-edges 2e and 2e + 1 make edge e,
/// and have their faces to the left. Indices are never reused.
class WorkMesh {
 public:
  enum class Role : std::uint8_t { free, on_curve, corner };

  explicit WorkMesh(const Original& original);

  const Original& original() const { return original_; }
  std::size_t face_count() const { return face_count_; }
  Index vertex_end() const { return static_cast<Index>(vertices_.size()); }
  Index half_end() const { return static_cast<Index>(halves_.size()); }
  bool has_vertex(Index v) const { return !links_.status(vertex(v)).deleted(); }
  bool has_half(Index h) const {
    return !links_.status(OpenMesh::EdgeHandle(static_cast<int>(h / 2))).deleted();
  }

  static Index opposite(Index h) { return h ^ 1U; }
  Index next(Index h) const { return links_.next_halfedge_handle(half(h)).idx(); }
  Index to(Index h) const { return links_.to_vertex_handle(half(h)).idx(); }
  Index from(Index h) const { return to(opposite(h)); }
  Index apex(Index h) const { return to(next(h)); }
  bool has_face(Index h) const { return !links_.is_boundary(half(h)); }
  Index first_out(Index v) const { return links_.halfedge_handle(vertex(v)).idx(); }
  Index clockwise(Index h) const { return next(opposite(h)); }

  /// Calls visit(h) for each half-edge that leaves v.
  template <class Visit>
  void around(Index v, const Visit& visit) const {
    const Index first = first_out(v);
    Index h = first;
    do {
      visit(h);
      h = clockwise(h);
    } while (h != first);
  }

  /// One half-edge of each face.
  std::vector<Index> faces() const;

  const Vec3& point(Index v) const { return vertices_[v].point; }
  Role role(Index v) const { return vertices_[v].role; }
  double length(Index h) const { return norm(point(to(h)) - point(from(h))); }
  /// As long as twice the face's area.
  Vec3 normal(Index h) const { return cross(point(to(h)) - point(from(h)), point(apex(h)) - point(from(h))); }
  Vec3 vertex_normal(Index v) const;

  /// Null if the edge is no line.
  const Curve* curve(Index h) const { return halves_[h].curve; }
  /// Where the half-edge starts on its curve.
  double along(Index h) const { return halves_[h].t; }
  Place place(Index h) const { return {point(from(h)), along(h)}; }
  /// For a half-edge on a line that leaves a vertex with Role::on_curve: the other such half-edge.
  Index other_line(Index h) const;
  /// Where the start of a half-edge with a face lies on the original, on that face's side of all lines.
  Foot foot(Index h) const;
  /// The place on the original to which from(h) comes if it heads for `goal` through the face of h.
  Foot project(Index h, const Vec3& goal) const {
    return original_.walk(foot(h).face, goal, original_.kept()).foot;
  }

  /// Whether from(h) may merge into to(h) as far as topology and lines go.
  bool may_collapse(Index h);
  /// Whether to(h) may then move too.
  bool may_meet(Index h) const { return role(from(h)) == role(to(h)); }
  Effect effect_of_collapse(Index h, const Vec3& at) const;
  void collapse(Index h, const Place& at);

  /// Nothing if the edge is a line, or the other diagonal exists already.
  std::optional<Effect> effect_of_flip(Index h) const;
  void flip(Index h) { links_.flip(OpenMesh::EdgeHandle(static_cast<int>(h / 2))); }

  /// Adds a vertex on the original. Fails if that is not within reach of the edge's middle, as where it is
  /// folded.
  bool split(Index h);

  Effect effect_of_move(Index v, const Vec3& at) const;
  /// Leaves its foot where it is.
  void move(Index v, const Vec3& at) { vertices_[v].point = at; }
  void set_foot(Index v, const Foot& foot) { vertices_[v].foot = foot; }
  /// Moves from(h) along the curve of h.
  void slide(Index h, const Place& at);

 private:
  struct Vertex {
    Vec3 point{};
    Foot foot;  ///< Unless it is on a line.
    Role role = Role::free;
  };
  struct Half {
    const Curve* curve = nullptr;
    double t = 0;
  };
  class Fan;

  static OpenMesh::VertexHandle vertex(Index v) { return OpenMesh::VertexHandle(static_cast<int>(v)); }
  static OpenMesh::HalfedgeHandle half(Index h) { return OpenMesh::HalfedgeHandle(static_cast<int>(h)); }
  Index find_half(Index a, Index b) const;
  std::vector<Index> link_faces();
  void set_line(Index h, const Curve* curve, double start, double end);

  const Original& original_;
  OpenMesh::TriConnectivity links_;
  std::vector<Vertex> vertices_;
  std::vector<Half> halves_;
  std::size_t face_count_;
};

/// The live part of a work mesh, in plain arrays.
struct Snapshot {
  explicit Snapshot(const WorkMesh& work);
  Mesh mesh() const { return {positions, triangles, {}, {}}; }

  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  std::vector<Index> vertices;  ///< In the work mesh.
  std::vector<Index> halves;    ///< Per side: in the work mesh.
};

/// The finished mesh, with the source's arrays on it.
Resampled carry_over(const Source& source, const WorkMesh& work, const Progress& progress);

}  // namespace seamline
