// The edits of Botsch and Kobbelt, "A Remeshing Approach to Multiresolution Modeling", 2004: split long
// edges, collapse short ones, and flip.
#pragma once

#include <functional>

#include "edit/work_mesh.h"

namespace seamline {

struct RemeshingLimits {
  double too_short;  ///< The band of an edge's length, over the length that is wanted there.
  double too_long;
  /// An edge is flipped if the cotangents of the angles across from it add up to less than minus this. A
  /// margin on their cosines would leave slivers.
  double flip_margin;
  /// Whether a vertex may take part in several collapses of one round. One keeps the mesh more even, but
  /// cannot keep up where the surface shrinks between rounds.
  bool collapses_again = false;
};

/// Chooses the edges to edit, and keeps the sizes. A subclass says where vertices go, and may refuse any
/// edit.
class Remesher {
 public:
  virtual ~Remesher() = default;

 protected:
  /// Values that differ by less than this share are equal, so that rounding does not flip edges back and
  /// forth.
  static constexpr double tie = 1e-6;

  using EdgeTest = std::function<bool(Index)>;
  struct Counts {
    std::size_t splits;
    std::size_t collapses;
  };

  Remesher(WorkMesh& mesh, const RemeshingLimits& limits, double length, std::vector<double> sizes)
      : length_(length), sizes_(std::move(sizes)), mesh_(mesh), limits_(limits) {}

  /// These two make the edit, or return false. `h` starts at the less constrained end of an edge to collapse.
  virtual bool split(Index h) = 0;
  virtual bool collapse(Index h) = 0;
  /// Lines are never flipped, and no flip folds the surface.
  virtual bool may_flip(Index h) const = 0;
  /// Called for each step of a long loop. It may throw.
  virtual void tick(std::size_t /*step*/) const {}

  /// One round: splits up to `most_faces`, collapses, and at most so many passes of Delaunay flips.
  Counts remesh_once(int flip_passes, std::size_t most_faces = none);

  /// Calls split(), and gives the new vertex its size.
  bool split_edge(Index h);
  /// Splits each edge whose ratio() is above `limit` once, the longest first, while that leaves at most
  /// `faces`.
  std::size_t split_edges(double limit, std::size_t faces);
  /// Offers the edges below `limit` to `attempt`, the shortest first, until there are at most `faces`.
  std::size_t collapse_edges(double limit, std::size_t faces, const EdgeTest& attempt);
  /// Flips the edges that are `due`, if `accept` agrees to the effect.
  std::size_t flip_edges(const EdgeTest& due, const std::function<bool(Index, const Effect&)>& accept);
  std::size_t flip_to_delaunay();

  double wanted(Index h) const { return length_ * (sizes_[mesh_.from(h)] + sizes_[mesh_.to(h)]) / 2; }
  double ratio(Index h) const { return mesh_.length(h) / wanted(h); }
  /// The edges whose ratio times `sign` is above `limit` times `sign`, the furthest first. Floats hide
  /// rounding.
  std::vector<std::pair<float, Index>> edges_beyond(double limit, double sign = 1) const;
  /// Whether a collapse would make an edge too long. Between slivers, edges that are too long already may
  /// stay so.
  bool stretches(Index h, const Vec3& at) const;

  double length_;              ///< The wanted length where the size is 1.
  std::vector<double> sizes_;  ///< Per vertex.

 private:
  WorkMesh& mesh_;
  RemeshingLimits limits_;
};

}  // namespace seamline
