// What a length of seam counts as, from place to place.
#pragma once

#include <seamline/geometry/surface.hpp>

namespace seamline {

/// What an earlier cutter's paint, penalties and view have added to cut_price, so that later ones shun the
/// same places.
inline constexpr Key<double> cut_penalty{"prepare.cut_penalty", On::vertices};

/// Per vertex. Empty if all are 1.
inline std::vector<double> seam_prices(const Surface& surface) {
  const auto given = surface.get(arrays::cut_price);
  const auto penalties = surface.get(cut_penalty);
  std::vector<double> prices(given.begin(), given.end());
  if (!penalties.empty()) prices.resize(penalties.size(), 1);
  for (std::size_t v = 0; v < penalties.size(); ++v) prices[v] += penalties[v];
  return prices;
}

/// Never 0, so that the shortest of free ways is still known.
inline double price_along(const Mesh& mesh, std::span<const double> prices, Index side) {
  constexpr double least_price = 1e-3;
  if (prices.empty()) return 1;
  return std::max(least_price, (prices[tail(mesh.triangles, side)] + prices[head(mesh.triangles, side)]) / 2);
}

}  // namespace seamline
