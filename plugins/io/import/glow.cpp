#include "io/import/glow.h"

#include <seamline/geometry/base/text.hpp>

namespace seamline {
namespace {

/// Less than this much of white does not show in print.
constexpr double least_shown = 0.1;
/// Light adds up in sRGB values to about this power.
constexpr double display_gamma = 2.2;

}  // namespace

bool is_black(const Colour& colour) { return std::max({colour[0], colour[1], colour[2]}) < least_shown; }

void add_glow_to_colours(PolygonMesh& mesh, const std::string& path) {
  std::vector<std::string> lost;
  for (Material& material : mesh.materials) {
    const Vec3& glow = material.glow;
    if (is_black({glow[0], glow[1], glow[2], 1})) continue;
    if (!material.has_glow_image && is_black(material.colour)) material.image = none;
    if (material.has_glow_image || material.image != none) {
      lost.push_back(material.name);
      continue;
    }
    for (std::size_t k = 0; k < 3; ++k) {
      const double light =
          std::pow(material.colour[k], display_gamma) + std::pow(std::max(0.0, glow[k]), display_gamma);
      material.colour[k] = std::pow(std::min(1.0, light), 1 / display_gamma);
    }
  }
  if (lost.empty()) return;
  mesh.warnings.push_back(
      fmt::format("{}: left out the glow of {}, first {}; bake it into the colour's image to print it", path,
                  counted(lost.size(), "material"), in_quotes(lost[0])));
}

}  // namespace seamline
