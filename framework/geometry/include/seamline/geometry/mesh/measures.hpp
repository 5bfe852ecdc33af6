// How good a layout is. The manual's page on the report defines each measure.
#pragma once

#include <map>

#include <seamline/geometry/mesh/overlap.hpp>

namespace seamline {

using Measures = std::map<std::string, double>;

/// How the map into the plane stretches one face: its singular values.
struct Stretch {
  double larger = 1;
  double smaller = 1;

  /// Positive where the face is more stretched than compressed.
  double signed_strain() const { return larger * smaller >= 1 ? larger - 1 : 1 - 1 / smaller; }
};

struct Strains {
  double scale = 1;              ///< The root of flat area over surface area.
  std::vector<double> areas;     ///< On the surface. 0 for a face that has next to none.
  std::vector<Stretch> stretch;  ///< With the scale divided out.

  /// The strain that this share of the area does not exceed.
  double quantile(double share) const;
  /// The measure of that name. `area` is the sum of `areas`.
  double distortion(double area) const;
};

Strains strains_of(const Mesh& mesh, std::span<const Vec2> uv);

/// All measures that need only the layout. The arguments are those of find_faults().
Measures measure_layout(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam);

/// area_ratio, hausdorff_pct and rms_pct, from all vertices and evenly spread samples of both surfaces.
Measures measure_distance(const Mesh& mesh, const Mesh& reference);

}  // namespace seamline
