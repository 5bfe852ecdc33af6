// A mesh as unfolders see it: rigid triangles, and the edges at which they can stay joined.
#pragma once

#include <functional>

#include <seamline/geometry/mesh/mesh.hpp>
#include <seamline/geometry/plane/flat_triangle.hpp>

namespace seamline {

enum class Joint : std::uint8_t {
  open,     ///< A boundary, a given seam, or too short to have a direction. Never joined.
  bent,     ///< A fold, if it stays joined.
  flat,     ///< Between two polygons in one plane. Cut only if that saves a piece.
  polygon,  ///< Within a flat polygon. Cut only if the polygon overlaps itself, or is larger than the page.
};

/// The vectors have a row per side. Valid while the mesh's arrays are.
struct Hinges {
  /// `seam` is per side and `polygons` per face. Either may be empty.
  explicit Hinges(const Mesh& surface, std::span<const std::uint8_t> seam = {},
                  std::span<const Index> polygons = {});

  Index face_count() const { return static_cast<Index>(mesh.triangles.size()); }
  double face_area(Index face) const { return length[3 * face] * apex[3 * face][1] / 2; }

  /// Per side: 1 if its joint is looser than this kind.
  std::vector<std::uint8_t> looser_than(Joint kind) const;

  /// The face of `side`, with that side running from `from` to `to`.
  FlatTriangle lay(Index side, const Vec2& from, const Vec2& to) const {
    const Vec2 along = (1 / norm(to - from)) * (to - from);
    FlatTriangle corners;
    corners[side % 3] = from;
    corners[(side + 1) % 3] = to;
    corners[(side + 2) % 3] = from + apex[side][0] * along + apex[side][1] * quarter_turn(along);
    return corners;
  }

  /// The face beyond `side`, whose own face lies at `own`.
  FlatTriangle lay_beyond(Index side, const FlatTriangle& own) const {
    return lay(mesh.twin[side], own[(side + 1) % 3], own[side % 3]);
  }

  /// With its longest side along x, from the origin.
  FlatTriangle lay_alone(Index face) const;

  Mesh mesh;
  std::vector<Joint> joint;
  std::vector<double> length;
  std::vector<Vec2> apex;  ///< The corner across from the side, in the side's frame.
  double area = 0;
  double tolerance = 0;  ///< For overlap(): far above rounding, and below what find_faults() counts.
};

/// Pieces may lie on top of each other.
struct Unfolding {
  std::vector<Vec2> uv;      ///< Per corner.
  std::vector<Index> piece;  ///< Per face. The numbers may have gaps.
};

/// Lays out the faces that hang together across the sides marked in `joined`, where both twins are marked.
Unfolding lay_net(const Hinges& hinges, std::span<const std::uint8_t> joined);

enum class Effort { low, normal, high };

/// Is told the share that is done, or a negative number for no news, from any thread. Returns true if the
/// time is up, and may throw to end the work.
using Watch = std::function<bool(double)>;

}  // namespace seamline
