// Bands of flat trapezoids that stand on walls: the sides of wheels, barrels and arches. They stay flat only
// if they lose whole rows of edges at once, as when a modeller dissolves an edge loop.
#pragma once

#include <map>

#include "prepare/resample/editor.h"
#include "prepare/resample/walls.h"

namespace seamline {

class Bands {
 public:
  /// Finds them, and the circles that they run along, in the mesh as it is now.
  Bands(const WorkMesh& work, const Walls& walls);

  bool has(Index face) const { return face != none && in_band_[face]; }
  /// Whether the vertex is a corner of a trapezoid that is still one.
  bool touch(Index v) const;
  /// `h`, and the edges that lie across from it through one trapezoid after another, all in its direction.
  std::vector<Index> row(Index h) const;

  /// To be told of each collapse that is kept.
  void merge(Index gone, Index stays);
  /// Spreads what is left of each circle evenly round it again.
  void even_out(Editor& editor) const;

 private:
  struct Circle {
    Vec3 centre{};
    Vec3 axis{};
    double radius = 0;

    bool has(const Vec3& point) const;
  };
  /// A vertex on a circle, and its neighbours there.
  struct Bead {
    Index vertex;
    std::array<Index, 2> neighbours;
  };

  /// The half-edge that starts the next face beyond the trapezoid at h, or `none`. With `parallel`, h must be
  /// one of the parallel sides.
  Index across(Index h, bool parallel) const;
  void find_circle(Index v);
  std::optional<Bead> bead_at(Index v) const;
  void spread(Editor& editor, std::span<const Bead> beads) const;

  const WorkMesh& work_;
  const Walls& walls_;
  std::vector<bool> in_band_;
  std::map<Index, Circle> circles_;  ///< By vertex.
};

}  // namespace seamline
