// The mesh that takes the developable shape, and the lines that divide it into patches.
#pragma once

#include <utility>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline::wrapping {

/// The value of Shell::line for a seam that follows no line of the target.
inline constexpr Index free_seam = none - 1;

/// A manifold. Its units are those in which the target has the area 1.
struct Shell {
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  std::vector<Index> twin;
  /// Per side: the line of the target that it follows, `free_seam`, or `none` inside a patch. Every boundary
  /// is a line.
  std::vector<Index> line;
  // Per vertex.
  std::vector<double> size;  ///< The length that its edges should have.
  std::vector<Index> pin;    ///< The corner of the target that it stands for, or `none`.
  std::vector<Index> near;   ///< A face of the target that is close.

  Mesh mesh() const { return {positions, triangles, twin}; }
  Index from(Index side) const { return tail(triangles, side); }
  Index to(Index side) const { return head(triangles, side); }
  /// Whether `side` is the one of an edge's two that stands for it.
  bool leads(Index side) const { return side < twin[side]; }
  void set_line(Index side, Index value) {
    line[side] = value;
    if (twin[side] != none) line[twin[side]] = value;
  }
  /// Per side: 1 on the lines that have two sides.
  std::vector<std::uint8_t> seams() const;
  /// Per vertex: how many edges of lines end there.
  std::vector<int> degrees() const;
};

/// A plane through the middle of a face, along which its patch could be divided.
struct Cut {
  Index face;
  Vec3 normal;
};

struct Patches : DisjointSets::Labels {
  explicit Patches(const Shell& shell);
  std::vector<double> areas;
};

/// What lies around each vertex, until the shell's triangles or lines change.
class Stars {
 public:
  explicit Stars(const Shell& shell);

  /// Counter-clockwise around a vertex that is on no line, and no tip. Empty for the others.
  std::span<const Index> ring(Index v) const { return {&rings_[start_[v]], start_[v + 1] - start_[v]}; }
  /// Whether a line passes through without a fork or a corner.
  bool on_curve(Index v) const { return along[v][1] != none; }

  std::vector<int> degree;
  std::vector<std::array<Index, 2>> along;  ///< The neighbours on its curve.
  std::vector<Index> line;                  ///< The lowest of those that it is on.

 private:
  std::vector<Index> start_;
  std::vector<Index> rings_;
};

/// A shell taken apart along its seams.
struct Apart {
  explicit Apart(const Shell& whole);
  Shell shell;
  std::vector<Index> origin;  ///< Per vertex: the one of the whole shell.
};

/// The unit normal and the area of each vertex.
struct Tangents {
  explicit Tangents(const Mesh& mesh);
  std::vector<Vec3> normal;
  std::vector<double> area;
};

/// A full turn less the angles at `centre` between the points of `ring`.
double defect_at(std::span<const Vec3> positions, Index centre, std::span<const Index> ring);

/// Per vertex: its angle defect if it is inside a patch, or 0.
std::vector<double> defects_of(const Shell& shell, const Stars& stars);

/// The largest absolute value at any vertex, and a face there.
std::pair<double, Index> largest_of(const Shell& shell, std::span<const double> values);

inline double fourth(double x) { return x * x * x * x; }
}  // namespace seamline::wrapping
