// Where the colours of a simplified surface come from.
#pragma once

#include "paint/looks.h"

// Other plugins have types of these names, and a test may link both.
namespace seamline {
inline namespace printing {

/// Finds the points of the original that a simplified surface stands for. A face takes them from its own
/// shell alone, and from its own side of the borders between colours if simplifying has kept those.
class Original {
 public:
  /// Valid while both surfaces are. `looks` are the original's.
  Original(const Surface& simplified, const Surface& original, const Looks& looks);

  /// What one look-up leaves to speed up the next one nearby.
  struct Trail {
    Index face = none;                 ///< A face of the simplified surface.
    Index found = none;                ///< A face of the original.
    std::array<Vec3, 3> projection{};  ///< From weights in the first face to those in the second's plane.
  };

  /// The nearest point whose face is not turned away.
  Foot search(const Foot& foot, Trail& trail) const;
  /// The same for a foot in the trail's face, but only by going from face to face while that gets nearer.
  Foot walk(const Foot& foot, Trail& trail) const;

 private:
  Trail trail_between(Index face, Index found) const;

  void find_homes(std::span<const Index> sources, std::span<const Index> old_sources);
  bool is_home(Index face, Index found) const {
    return homes_[face] == none || homes_[face] == patches_[found];
  }

  Mesh simplified_;
  Mesh original_;
  double scale_;  ///< From the simplified surface to the original.
  BoxTree<3> tree_;
  std::vector<Index> patches_;  ///< Per face of the original.
  std::vector<Index> homes_;    ///< Per simplified face: its patch, or `none` if that is not known.
};

}  // namespace printing
}  // namespace seamline
