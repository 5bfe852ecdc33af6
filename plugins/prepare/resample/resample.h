// New triangles for a surface: fewer, more, or more even ones.
#pragma once

#include <functional>
#include <optional>
#include <seamline/surface.hpp>

#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/shape/symmetry.hpp>
#include "paint/swatches.h"

namespace seamline {

/// No result has more faces: the next nodes could not hold them in the memory of an ordinary computer.
inline constexpr std::size_t most_subdivided_faces = 20'000'000;
inline constexpr std::size_t most_remeshed_faces = 5'000'000;

/// Is told the share that is done, and may throw to end the work.
using Progress = std::function<void(double)>;

/// A mesh, and the standard arrays whose lines must be kept. Each of those may be empty.
struct Source {
  Mesh mesh;
  std::span<const std::uint8_t> seam;
  std::span<const std::uint8_t> own_seam;
  std::span<const Vec2> uv;
  std::span<const Colour> colour;
  std::span<const Index> material;
  std::span<const Index> group;
  ImageLookup image;             ///< Without it, the texture counts as a picture all over.
  std::optional<Motion> mirror;  ///< For simplifying.
};

/// Arrays are empty where the source's are.
struct Resampled {
  Remesh mesh;
  std::vector<Foot> feet;  ///< Per vertex: its place on the source.
  std::vector<std::uint8_t> seam;
  std::vector<std::uint8_t> own_seam;
  std::vector<Vec2> uv;
  std::vector<Colour> colour;
  std::vector<std::string> given_up;  ///< The kinds of border that left no room for so few faces.
  bool keeps_colours = true;          ///< False if those include borders between colours or materials.
};

struct SimplifyOptions {
  std::size_t faces = 0;  ///< At most. The result has more if its topology and its lines need them.
  Progress progress = [](double) {};
  std::size_t spare =
      0;  ///< It may keep this many more, rather than stray far, bend a wall or lose a border.
  /// If above 0, only the shape counts: it keeps the faces that it needs to stay within about this distance.
  double reach = 0;
};

/// Refuses edges with more than two faces, or with two that disagree about the outside. Fans that only touch
/// at a vertex get a copy of it each.
Resampled simplify(const Source& source, const SimplifyOptions& options);

enum class Sizing { even, curvature };

struct RemeshOptions {
  std::size_t faces = 0;              ///< At most, as for simplify().
  std::optional<double> edge_length;  ///< If given, it decides the number of faces.
  Sizing sizing = Sizing::even;
  double crease_angle = 40 * pi / 180;  ///< Between normals. Edges that bend more are kept.
  Progress progress = [](double) {};
};

/// Takes what simplify() takes.
Resampled remesh(const Source& source, const RemeshOptions& options);

enum class Scheme { midpoint, loop };

struct SubdivideOptions {
  unsigned levels = 1;
  Scheme scheme = Scheme::midpoint;
  Progress progress = [](double) {};
};

/// The midpoint scheme takes any mesh, and Loop's refuses what simplify() refuses. Vertices keep their
/// indices.
Remesh subdivide(const Mesh& mesh, const SubdivideOptions& options);

}  // namespace seamline
