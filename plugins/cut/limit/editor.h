// Puts cuts on a surface and takes them off, in the style that is asked for.
#pragma once

#include "common/adapter.h"
#include "cut/limit/steps.h"
#include "cut/tools/chains.h"

namespace seamline {

enum class Along { edges, polygons, smooth };

class Editor {
 public:
  /// `symmetry` is a group, or empty.
  Editor(const Surface& surface, Along along, std::vector<Motion> symmetry);

  bool is_symmetric() const { return symmetry_.size() > 1; }
  std::span<const Motion> symmetry() const { return symmetry_; }
  Seamed seamed(const Surface& surface) const {
    return {mesh_of(surface), surface.get(arrays::seam), locked_, unit_, is_symmetric()};
  }

  /// Under a symmetry, a piece gets only the shortest of its new chains, or the images of another's.
  Surface with_cuts(const Surface& surface, std::span<const Index> sides, bool images = true) const;
  /// With all further cuts that make each piece a disk, which may have holes.
  Surface as_disks(Surface surface) const;

 private:
  std::vector<Chain> symmetric_chains(const Surface& surface, std::vector<Chain> chains) const;

  Along along_;
  std::vector<Motion> symmetry_;
  double unit_;
  std::vector<std::uint8_t> locked_;
};

}  // namespace seamline
