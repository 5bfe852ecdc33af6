// Tells a palette from a picture. A face on a palette shows one swatch: a plain colour, or a smooth ramp.
#pragma once

#include <functional>
#include <seamline/surface.hpp>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// Texture coordinates and colours that differ by less are the same: files round them to about six digits.
inline constexpr double same_value = 1e-6;
/// Colours that differ by less make no border on paper.
inline constexpr double same_colour = 0.06;

/// Private to simplifying and printing. It is there while edges still run along all borders between colours.
inline constexpr Key<std::uint8_t> borders_kept{"prepare.borders_kept", On::nothing};

/// Whether an array on corners differs across an inner edge.
template <std::size_t N>
bool jumps(std::span<const Vec<N>> values, Index side, Index twin, double least = same_value) {
  return !values.empty() && (norm(values[side] - values[next_side(twin)]) > least ||
                             norm(values[next_side(side)] - values[twin]) > least);
}

/// The colour of a face's image at any texture coordinates.
using ImageLookup = std::function<Colour(Index face, const Vec2& uv)>;

/// Per face: a number that it shares with the joined faces of its swatch, or `none` if it shows a picture.
/// `material` may be empty.
std::vector<Index> find_swatches(const Mesh& mesh, std::span<const Vec2> uv, std::span<const Index> material,
                                 const ImageLookup& image);

}  // namespace seamline
