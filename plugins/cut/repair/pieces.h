// From the cuts of single pieces to the sides of the whole mesh.
#pragma once

#include <functional>
#include <optional>

#include "cut/repair/cut.h"

namespace seamline::cutting {

/// A mesh with its seams so far.
struct Seamed {
  Mesh mesh;
  std::span<const std::uint8_t> seam;
  std::span<const std::uint8_t> locked{};  ///< The sides that may not be cut. May be empty.
  std::span<const std::uint8_t> kept{};    ///< The sides that must stay cut. May be empty.
  double unit = 1;                         ///< The root of its area.
  std::vector<double> prices{};            ///< Per vertex. May be empty.
};

using Pieces = std::vector<std::optional<Piece>>;

/// Those for which wanted(number, chart) holds, or all. The others are left empty.
Pieces pieces_of(const Seamed& seamed, const std::function<bool(Index, const Chart&)>& wanted = {});

/// The sides of the mesh in cut_of(number, piece), for the pieces that there are.
std::vector<Index> sides_of_all(const Pieces& pieces, const std::function<Cut(Index, const Piece&)>& cut_of);

/// Towards disks, which may have holes. None are left once there are no more.
std::vector<Index> cuts_to_disks(const Seamed& seamed);

}  // namespace seamline::cutting
