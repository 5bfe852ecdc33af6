// Puts cuts on a surface and takes them off, in the style that is asked for.
#pragma once

#include "common/adapter.h"
#include "common/prices.h"
#include "cut/repair/chains.h"
#include "cut/repair/pieces.h"

namespace seamline::cutting {

/// Marks the seams that must stay, through all splitting of faces.
inline constexpr Key<std::uint8_t> kept_seams{"prepare.kept_seams", On::edges};

enum class Along { edges, polygons, smooth };

/// How new cuts are made symmetric, if the seams are.
enum class Images {
  never,
  of_each,  ///< A piece gets only the shortest of its new chains, or the image of another's.
  of_half,  ///< What lies on one side of a mirror stays, and gets its image. Other groups: as of_each.
};

class Editor {
 public:
  /// `symmetry` is a group, or empty.
  explicit Editor(const Surface& surface, Along along = Along::edges, std::vector<Motion> symmetry = {});

  bool is_symmetric() const { return symmetry_.size() > 1; }
  std::span<const Motion> symmetry() const { return symmetry_; }
  Seamed seamed(const Surface& surface) const {
    return {mesh_of(surface),    surface.get(arrays::seam), locked_, surface.get(kept_seams), unit_,
            seam_prices(surface)};
  }

  Surface with_cuts(const Surface& surface, std::span<const Index> sides, Images images) const;
  /// With all further cuts that make each piece a disk, which may have holes.
  Surface as_disks(Surface surface) const;

 private:
  std::vector<Index> on_one_side(const Mesh& mesh, std::span<const Index> sides) const;
  Surface with_images_of(const Surface& surface, std::vector<Chain> chains, Images images) const;

  Along along_;
  std::vector<Motion> symmetry_;
  double unit_;
  std::vector<std::uint8_t> locked_;
};

}  // namespace seamline::cutting
