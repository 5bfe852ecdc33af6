// Bounds how far a changing mesh strays from what it was.
#pragma once

#include "prepare/resample/change.h"

namespace seamline {

/// Points of the mesh as it is at first, each tied to the nearest face on its side of all lines. The leash of
/// a point is at most 1% of the diagonal, and shorter on small patches, on thin parts, and where a sheet's
/// edge lies on a face.
class Leash {
 public:
  struct Point {
    Vec3 place{};
    double length = 0;
  };
  /// Faces with their points.
  using Ties = std::vector<std::pair<Index, std::vector<Point>>>;

  explicit Leash(const WorkMesh& work);

  /// What the faces of the change would hold, unless a point would be left further away than `slack` times
  /// its length.
  std::optional<Ties> after(const Change& change, double slack) const;
  /// Gives the faces these points, and leaves their old ones in `ties`. So a second call takes it back.
  void exchange(Ties& ties);

 private:
  std::vector<std::vector<Point>> points_;  ///< Per face.
  std::vector<Index> patches_;              ///< Per face.
};

}  // namespace seamline
