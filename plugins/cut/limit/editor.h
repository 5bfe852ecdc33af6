// Puts cuts on a surface and takes them off, in the style that is asked for.
#pragma once

#include "common/adapter.h"
#include "cut/limit/steps.h"
#include "cut/repair/chains.h"

namespace seamline::cutting::limit {

enum class Along { edges, polygons, smooth };

/// How new cuts are made symmetric, if the seams are.
enum class Images {
  never,
  of_each,  ///< A piece gets only the shortest of its new chains, or the image of another's.
  of_half,  ///< What lies on one side of the mirror stays, and gets its image.
};

class Editor {
 public:
  /// `symmetry` is the group of a mirror, or has no second motion.
  Editor(const Surface& surface, Along along, std::vector<Motion> symmetry);

  bool is_symmetric() const { return symmetry_.size() > 1; }
  std::span<const Motion> symmetry() const { return symmetry_; }
  Seamed seamed(const Surface& surface) const {
    return {mesh_of(surface), surface.get(arrays::seam), locked_, unit_};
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

}  // namespace seamline::cutting::limit
