// Keeps the faces of a changing mesh from passing through each other.
#pragma once

#include "prepare/resample/change.h"

namespace seamline {

/// Shares of the diagonal. Faces that overlap by less than the first only touch. Those that came with more
/// than that, as where a sheet was trimmed to a body, still may not pass the second, which paper would show.
inline constexpr double touching_share = 2e-7;
inline constexpr double showing_share = 1e-4;

/// Valid while the work mesh is, which may not gain faces.
class Clearance {
 public:
  /// `mesh` is what the work mesh was made from, and must stay valid too.
  Clearance(const WorkMesh& work, const Mesh& mesh);

  /// A face that the change would cross, or sweep past with all its shell; or `none`. Shells that came
  /// crossing may go on doing so within `drift` times 2% of the diagonal from where they did.
  Index obstacle(const Change& change, double drift) const;
  /// Must be told of each change that is made. One that is taken back needs no word.
  void record(const Change& change);
  /// Speeds up the search after many changes. None of them may be taken back afterwards.
  void refresh();

  Index shell(Index face) const { return shells_[face]; }

 private:
  struct Near {
    Tile tile;
    Box<3> box;
  };

  void build(std::size_t node, std::span<std::pair<Vec3, Index>> centres);
  void grow(Index face, const Box<3>& box);
  /// The faces at a box that the change in question leaves alone.
  std::vector<Near> gather(const Box<3>& box) const;
  bool crosses_shell(std::span<const Tile> tiles, Index shell, double depth) const;
  bool is_near_given_crossing(const Corners& a, const Corners& b, double reach) const;
  Index swept(const Change& change) const;

  const WorkMesh& work_;
  Mesh given_;
  std::vector<Index> shells_;  ///< Per face.
  Index shell_count_ = 0;
  double diagonal_;

  // Unlike those of a BoxTree, these boxes can grow. Node k has the children 2k and 2k + 1.
  std::vector<Box<3>> boxes_;
  std::vector<Index> faces_;   ///< Per leaf, or `none`.
  std::vector<Index> leaves_;  ///< Per face: its node.
  std::size_t built_for_ = 0;

  mutable std::optional<BoxTree<3>> given_crossings_;  ///< Their faces, found when first needed.
  mutable std::vector<std::uint64_t> changing_;        ///< Per face: the last query whose change had it.
  mutable std::uint64_t query_ = 0;
};

}  // namespace seamline
