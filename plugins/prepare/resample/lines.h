// The edges that resampling must follow.
#pragma once

#include "prepare/resample/resample.h"

namespace seamline {

/// A set of the reasons below.
using Lines = std::uint8_t;

namespace line {
inline constexpr Lines boundary = 1;
inline constexpr Lines seam = 2;
inline constexpr Lines own_seam = 4;
inline constexpr Lines crease = 8;
inline constexpr Lines material = 16;  ///< Or group.
inline constexpr Lines texture = 32;   ///< At a picture.
inline constexpr Lines colour = 64;    ///< Between the colours of corners, or between swatches.
inline constexpr Lines unseen = 128;   ///< A seam within a swatch, or a faint one in the colours of corners.
inline constexpr Lines cuts = boundary | seam | own_seam;
inline constexpr Lines borders = material | texture | colour;
}  // namespace line

/// A texture, and the faces on which it has to stay in place.
struct Pictures {
  std::span<const Vec2> uv;  ///< Empty if there are none.
  std::vector<bool> shown;
};

/// Throws Refused unless each edge has one face, or two that agree about the outside.
void require_oriented_edges(const Mesh& mesh);

/// As find_swatches() gives them. Empty if the source has no texture coordinates.
std::vector<Index> swatches_of(const Source& source);

/// Per side, and the same on both sides of an edge. No creases. Without swatches, all seams count.
std::vector<Lines> find_lines(const Source& source, std::span<const Index> swatches = {});

/// Adds the edges that bend by more than `angle`, except the short and tangled ones of a rough scan, which
/// new edges of length `spacing` could not follow.
void add_creases(const Mesh& mesh, double angle, double spacing, std::vector<Lines>& lines);

/// Is given the borders to do without. Unless it is the `last`, it may return nothing if it cannot succeed.
using Attempt = std::function<std::optional<Resampled>(Lines given_up, bool last)>;

/// The first result with at most `faces`, as ever more kinds of border are given up. If there is none, the
/// first of the smallest.
Resampled with_fewest_borders_lost(std::span<const Lines> lines, std::size_t faces, const Attempt& attempt);

std::vector<std::string> border_names(Lines borders);

}  // namespace seamline
