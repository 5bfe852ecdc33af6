// Puts pieces side by side by their bounding boxes.
#pragma once

#include <optional>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

struct Pieces {
  std::span<const Vec2> uv;               ///< Per corner.
  std::span<const Index> piece;           ///< Per face.
  std::span<const std::uint8_t> seam;     ///< Per side.
  std::span<const std::uint8_t> upright;  ///< Per piece, or empty: 1 if it must not be turned.
};

struct PackOptions {
  std::optional<double> gap;  ///< Null: 2% of the root of the boxes' area.
  bool turn = true;           ///< Turn each piece so that its box is smallest, and wider than high.
};

struct Packing {
  std::vector<Vec2>
      uv;  ///< From the origin to `size`. Pieces are turned and moved, never mirrored or scaled.
  Vec2 size{};
};

Packing pack(const Mesh& mesh, const Pieces& pieces, const PackOptions& options);

}  // namespace seamline
