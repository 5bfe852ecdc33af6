// A mesh under collapses, splits and flips that keep its topology and its lines. OpenMesh compiles slowly,
// so only the code that edits should include this.
#pragma once

#include <OpenMesh/Core/Mesh/TriConnectivity.hh>
#include <optional>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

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
/// and have their faces to the left. Indices are never reused. A line is a chain of edges that must survive,
/// under a number of the caller's choosing.
class WorkMesh {
 public:
  /// A corner is pinned, or lines end or fork there.
  enum class Role : std::uint8_t { free, on_curve, corner };

  /// `mesh` is an oriented manifold without unused vertices. Its vertices and faces keep their indices. Every
  /// boundary must be made a line before the first edit.
  explicit WorkMesh(const Mesh& mesh);
  void set_line(Index h, Index number);
  void pin(Index v) { vertices_[v].pinned = true; }

  std::size_t face_count() const { return face_count_; }
  Index vertex_end() const { return static_cast<Index>(vertices_.size()); }
  Index face_end() const { return static_cast<Index>(links_.n_faces()); }
  Index half_end() const { return static_cast<Index>(2 * lines_.size()); }
  bool has_vertex(Index v) const { return !links_.status(vertex(v)).deleted(); }
  bool has_half(Index h) const {
    return !links_.status(OpenMesh::EdgeHandle(static_cast<int>(h / 2))).deleted();
  }

  static Index opposite(Index h) { return h ^ 1U; }
  Index next(Index h) const { return links_.next_halfedge_handle(half(h)).idx(); }
  Index to(Index h) const { return links_.to_vertex_handle(half(h)).idx(); }
  Index from(Index h) const { return to(opposite(h)); }
  Index apex(Index h) const { return to(next(h)); }
  Index face(Index h) const { return links_.face_handle(half(h)).idx(); }
  bool has_face(Index h) const { return !links_.is_boundary(half(h)); }
  Index first_out(Index v) const { return links_.halfedge_handle(vertex(v)).idx(); }
  Index clockwise(Index h) const { return next(opposite(h)); }
  /// From vertex a to b, or `none`.
  Index find_half(Index a, Index b) const;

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

  /// One half-edge of a face, or `none` if it is gone.
  Index half_of(Index face) const {
    const OpenMesh::FaceHandle own(static_cast<int>(face));
    return links_.status(own).deleted() ? none : links_.halfedge_handle(own).idx();
  }
  /// One half-edge of each face.
  std::vector<Index> faces() const;

  const Vec3& point(Index v) const { return vertices_[v].point; }
  double length(Index h) const { return norm(point(to(h)) - point(from(h))); }
  /// As long as twice the face's area.
  Vec3 normal(Index h) const { return cross(point(to(h)) - point(from(h)), point(apex(h)) - point(from(h))); }
  Vec3 vertex_normal(Index v) const;

  /// `none` if the edge is on no line.
  Index line(Index h) const { return lines_[h / 2]; }
  bool is_line(Index h) const { return line(h) != none; }
  /// How many edges of lines end at the vertex.
  int degree(Index v) const { return vertices_[v].degree; }
  Role role(Index v) const {
    if (vertices_[v].pinned) return Role::corner;
    return degree(v) == 0 ? Role::free : degree(v) == 2 ? Role::on_curve : Role::corner;
  }
  /// The half of its edge that starts at the less constrained end.
  Index from_looser_end(Index h) const { return role(from(h)) <= role(to(h)) ? h : opposite(h); }
  /// For a half-edge on a line that leaves a vertex with Role::on_curve: the other such half-edge.
  Index other_line(Index h) const;

  /// Whether a collapse would leave the same manifold, and make no two lines one.
  bool keeps_topology(Index h);
  /// Whether from(h) may merge into to(h): it also keeps corners, and lines on their course.
  bool may_collapse(Index h);
  /// Whether to(h) may then move too.
  bool may_meet(Index h) const { return role(from(h)) == role(to(h)); }
  Effect effect_of_collapse(Index h, const Vec3& at) const;
  void collapse(Index h, const Vec3& at);

  /// Nothing if the edge is a line, or the other diagonal exists already.
  std::optional<Effect> effect_of_flip(Index h) const;
  void flip(Index h) { links_.flip(OpenMesh::EdgeHandle(static_cast<int>(h / 2))); }

  /// Returns the new vertex. Both halves of a line stay on it.
  Index split(Index h, const Vec3& at);

  Effect effect_of_move(Index v, const Vec3& at) const;
  void move(Index v, const Vec3& at) { vertices_[v].point = at; }

  /// What a collapse or flip of an edge changes, or a move of one of its ends.
  struct Memo {
    struct Half {
      Index half, to, next, face, face_start, to_start, line;
    };
    struct End {
      Index vertex;
      Vec3 point;
      int degree;
    };
    std::vector<Half> halves;
    std::array<End, 2> ends;
    std::size_t face_count;
  };
  Memo remember(Index h) const;
  /// Takes that edit back, once all later ones are.
  void restore(const Memo& memo);

 private:
  struct Vertex {
    Vec3 point{};
    int degree = 0;
    bool pinned = false;
  };

  static OpenMesh::VertexHandle vertex(Index v) { return OpenMesh::VertexHandle(static_cast<int>(v)); }
  static OpenMesh::HalfedgeHandle half(Index h) { return OpenMesh::HalfedgeHandle(static_cast<int>(h)); }

  OpenMesh::TriConnectivity links_;
  std::vector<Vertex> vertices_;
  std::vector<Index> lines_;  ///< Per edge.
  std::size_t face_count_;
};

/// The live part of a work mesh, in plain arrays.
struct Snapshot {
  explicit Snapshot(const WorkMesh& work);
  Mesh mesh() const { return {positions, triangles, {}, {}}; }

  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  std::vector<Index> vertices;  ///< Per vertex: its index in the work mesh.
  std::vector<Index> halves;    ///< Per side: its half-edge in the work mesh.
  std::vector<Index> side_of;   ///< Per half-edge: its side, or `none` if it has no face.
};

}  // namespace seamline
