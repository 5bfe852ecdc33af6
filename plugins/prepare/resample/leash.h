// Bounds how far a changing mesh strays from what it was.
#pragma once

#include "prepare/resample/walls.h"

namespace seamline {

/// How far the leash is let out.
struct Slack {
  double factor = 1;
  bool holds_walls = true;  ///< Whether a wall counts as a patch of its own.
};

/// Points of the mesh as it is at first, each tied to the nearest face of its patch, which lines bound. In
/// turn, new faces must stay near the old ones of their patch. The leash is at most 1% of the diagonal long,
/// and shorter on small patches, on thin parts, and where a sheet's edge lies on a face.
class Leash {
 public:
  struct Point {
    Vec3 place{};
    double length = 0;
    Index wall = none;
  };
  /// Faces with their points.
  using Ties = std::vector<std::pair<Index, std::vector<Point>>>;

  /// A `length` above 0 holds everywhere but at such an edge.
  Leash(const WorkMesh& work, const Walls& walls, double length = 0);

  /// What the faces of the change would hold, unless it goes too far.
  std::optional<Ties> after(const Change& change, const Slack& slack) const;
  /// Gives the faces these points, and leaves their old ones in `ties`. So a second call takes it back.
  void exchange(Ties& ties);

 private:
  void tie_rim(Index side, const DisjointSets::Labels& shells, double diagonal);
  bool is_near_old(const Vec3& point, Index face, const Slack& slack) const;

  const Walls& walls_;
  Snapshot old_;
  BoxTree<3> tree_;
  std::vector<Index> faces_;     ///< Per old face: its index in the work mesh.
  std::vector<double> lengths_;  ///< Per old face.
  double longest_ = 0;
  mutable Index hint_ = 0;                  ///< The old face that was last near enough.
  std::vector<std::vector<Point>> points_;  ///< Per face.
  std::vector<Index> patches_;              ///< Per face.
};

}  // namespace seamline
