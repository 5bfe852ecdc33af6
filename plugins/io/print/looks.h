// The colour of each point of a surface.
#pragma once

#include <seamline/geometry/mesh/distance.hpp>
#include "io/print/picture.h"

// Other plugins have types of these names, and a test may link both.
namespace seamline {
inline namespace printing {

/// A surface's own materials, images and colours, as they come out on white paper.
class Looks {
 public:
  /// Decodes the images that faces use.
  explicit Looks(Surface surface);

  /// False if it is white all over, or of the one light grey that exporters give a model without colours.
  bool has_colours() const { return has_colours_; }
  /// One for each material whose image cannot be decoded.
  const std::vector<std::string>& warnings() const { return warnings_; }
  Rgb at(const Foot& foot) const;

 private:
  struct Texture {
    int columns = 0;
    int rows = 0;
    std::shared_ptr<const std::uint8_t> rgba;

    Colour at(const Vec2& uv) const;
  };
  struct Material {
    Colour colour{1, 1, 1, 1};
    Texture texture;
  };

  static Texture decode(std::span<const std::uint8_t> file);
  const Material& material_of(Index face) const;

  Surface surface_;
  std::span<const Index> face_materials_;
  std::span<const Vec2> uv_;
  std::span<const Colour> colours_;
  std::vector<Material> materials_;  ///< The last is for faces that have none.
  std::vector<std::string> warnings_;
  bool has_colours_ = false;
};

/// Finds the points of the original that a simplified surface stands for.
class Original {
 public:
  /// Valid while both surfaces are.
  Original(const Surface& simplified, const Surface& original);

  /// What one look-up leaves to speed up the next one nearby.
  struct Trail {
    Index face = none;                 ///< A face of the simplified surface.
    Index found = none;                ///< A face of the original.
    std::array<Vec3, 3> projection{};  ///< From weights in the first face to those in the second's plane.
  };

  /// The nearest point whose face is not turned away.
  Foot search(const Foot& foot, Trail& trail) const;
  /// The same for a foot in the trail's face, but only by going from face to face while that gets nearer.
  Foot walk(const Foot& foot, Trail& trail) const;

 private:
  Trail trail_between(Index face, Index found) const;

  Mesh simplified_;
  Mesh original_;
  double scale_;  ///< From the simplified surface to the original.
  ClosestPoints closest_;
};

}  // namespace printing
}  // namespace seamline
