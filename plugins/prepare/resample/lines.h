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
inline constexpr Lines texture = 32;
inline constexpr Lines colour = 64;
inline constexpr Lines cuts = boundary | seam | own_seam;
inline constexpr Lines borders = material | texture | colour;
}  // namespace line

/// Texture coordinates and colours that differ by less are the same: files round them to about six digits.
inline constexpr double same_value = 1e-6;

/// Throws Refused unless each edge has one face, or two that agree about the outside.
void require_oriented_edges(const Mesh& mesh);

/// Per side, and the same on both sides of an edge. No creases.
std::vector<Lines> find_lines(const Source& source);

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
