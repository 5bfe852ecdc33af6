// Makes every piece of a surface a disk, perhaps with holes, whose outline passes through its cones.
#pragma once

#include <functional>
#include <optional>

#include "geometry/mesh.h"

namespace seamline {

enum class Holes { automatic, keep, cut };

struct CutOptions {
  Holes holes = Holes::automatic;
  /// Cones to place in each piece that has none, at most. Null: as many as suit a closed piece, and none
  /// in an open one.
  std::optional<std::size_t> cone_count = 0;
  bool saddles = false;
  /// Is told the share that is done, and returns true when searches should end. May be empty.
  std::function<bool(double)> should_stop;
};

struct Cuts {
  std::vector<std::uint8_t> seam;  ///< Per side. The given seams are kept.
  std::vector<double> cones;       ///< Per vertex: the angle defect. Empty if there are none.
  std::size_t pieces = 0;
  std::size_t handles = 0;
  std::size_t holes_kept = 0;
  std::size_t holes_opened = 0;
  double length = 0;  ///< Of the new cuts.
  std::vector<std::string> warnings;
};

/// `seam` and `cones` are those given so far, and may be empty. Throws Refused if given cones do not suit.
Cuts cut_to_disks(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const double> cones, const CutOptions& options);

}  // namespace seamline
