// The colour of each point of a surface.
#pragma once

#include <memory>

#include <seamline/geometry/mesh/distance.hpp>
#include "paint/swatches.h"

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
  /// Red, green and blue in sRGB, from 0 to 1.
  Vec3 at(const Foot& foot) const;
  /// White on a material that has none. Empty if the surface has no materials. Valid while this is.
  ImageLookup image() const;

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
    double cutoff = -1;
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

}  // namespace printing
}  // namespace seamline
