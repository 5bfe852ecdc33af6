// Makes every piece of a surface a disk, perhaps with holes, whose outline passes through its cones.
#pragma once

#include <functional>
#include <optional>

#include <seamline/geometry/mesh/mesh.hpp>
#include <seamline/surface.hpp>

namespace seamline {

namespace cutting {
class RepairLoop;
}

enum class Holes { automatic, keep, cut };

struct DiskCuts {
  std::vector<std::uint8_t> seam;  ///< Per side. The given seams are kept.
  std::vector<double> cones;       ///< Per vertex: the angle defect. Empty if there are none.
  std::size_t pieces = 0;
  std::size_t handles = 0;
  std::size_t holes_kept = 0;
  std::size_t holes_opened = 0;
  std::size_t trials = 0;
  std::size_t fallbacks = 0;  ///< Pieces that gave up some of their cones to keep clear of overlaps.
  double length = 0;          ///< The new cuts' length, in millimetres.
  std::vector<std::string> warnings;
};

struct CutOptions {
  Holes holes = Holes::automatic;
  /// Cones to place in each piece that has none, at most. Null: none, but each closed or nearly closed piece
  /// is cut through the places where cones would go, and its seams take up the curvature along their whole
  /// length.
  std::optional<std::size_t> cone_count = 0;
  bool saddles = true;  ///< Whether the first tries may use negative defects that the topology does not need.
  /// With more than one, a piece that overlaps itself in the `loop` is cut again in another way.
  std::size_t tries = 1;
  cutting::RepairLoop* loop = nullptr;
  Surface surface;  ///< The one that the mesh belongs to, for the loop to flatten.
  std::uint64_t seed = 0;
  std::span<const double> prices;  ///< Per vertex: what a length of cut counts as there. Empty for 1.
  /// Is told the share that is done, and returns true when searches should end. May be empty.
  std::function<bool(double)> should_stop;
};

Surface with_cuts(const Surface& surface, DiskCuts cuts);

/// `seam` and `cones` are those given so far, and may be empty.
DiskCuts cut_to_disks(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const double> cones,
                      const CutOptions& options);

}  // namespace seamline
