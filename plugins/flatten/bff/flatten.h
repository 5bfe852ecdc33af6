// Boundary First Flattening of a whole seamed surface, piece by piece.
#pragma once

#include <map>

#include "flatten/bff/target_shape.h"

namespace seamline {

enum class OutlineShape { free, disk, rectangle, polygon, curve, sphere };
enum class ExtensionRule { automatic, holomorphic, harmonic };
enum class SeamRule { automatic, seamless, free };
enum class ScaleRule { automatic, area, boundary, total };

/// By the user's numbers of vertices. One that a seam has doubled gets its value at each copy.
using VertexValues = std::map<std::int64_t, double>;

struct BffOptions {
  OutlineShape shape = OutlineShape::free;
  ExtensionRule extension = ExtensionRule::automatic;
  SeamRule seams = SeamRule::automatic;
  ScaleRule scale = ScaleRule::automatic;
  VertexValues corners;  ///< Only the keys count.
  std::size_t sides = 6;
  VertexValues angles;
  VertexValues bends;
  VertexValues lengths;
  VertexValues scales;
  std::vector<Vec2> curve;
  ShapeOptions fitting;
};

struct Flattening {
  std::vector<Vec2> uv;      ///< Per corner. The pieces are not yet apart.
  double outline_error = 0;  ///< For a disk or curve: the worst FittedOutline::error.
  double length_error = 0;   ///< The worst relative error of a given length.
  double flat_area = 0;
  Vec3 areas{};  ///< On the surface: of all faces, and of those that shrink below a tenth and below a
                 ///< thousandth.
  std::vector<std::string> warnings;
};

/// The pieces of a surface with their factorizations. Each further flatten() costs a back-substitution.
class Bff {
 public:
  /// The mesh's arrays must outlive this. Throws Refused unless each piece is a disk, perhaps with holes.
  Bff(const Mesh& mesh, std::span<const std::uint8_t> seam);

  /// `cones` is empty, or the angle defect per vertex. The shape must not be OutlineShape::sphere. It may run
  /// on several threads at once. Throws Refused if the options do not suit the surface.
  Flattening flatten(std::span<const double> cones, const BffOptions& options) const;

  std::size_t piece_count() const { return pieces_.size(); }
  std::size_t factorizations() const;

  struct Piece {
    Chart chart;
    std::size_t outer = 0;  ///< The loop that is its outline.
    std::optional<ConformalDisk> disk;
  };

 private:
  Mesh mesh_;
  std::vector<Piece> pieces_;
};

}  // namespace seamline
