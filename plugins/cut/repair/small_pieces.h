#pragma once

#include "common/adapter.h"

namespace seamline {

/// Per piece: whether it has less than this share of the area, and a neighbour that it was cut from.
std::vector<bool> find_small_pieces(const Mesh& mesh, const DisjointSets::Labels& pieces, double least_share);

/// Joins each piece with less than this share of the area to the neighbour with which it has the most seam.
/// `kept` marks the sides that stay cut, and may be empty.
Surface without_small_pieces(const Surface& surface, std::span<const std::uint8_t> kept, double least_share);

}  // namespace seamline
