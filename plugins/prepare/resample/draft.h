// A mesh that is being simplified, with all that it has to keep.
#pragma once

#include "prepare/resample/bands.h"
#include "prepare/resample/likeness.h"

namespace seamline {

struct Draft {
  Draft(const Original& original, const Source& source, const WallOptions& options)
      : work(original),
        editor(work),
        walls(original.mesh(), options),
        likenesses(work, original.mesh(), source.mirror, source.group) {}

  /// Whether both faces of an inner edge may take its other diagonal without bending a wall.
  bool may_flip(Index h) const {
    const Index left = work.face(h);
    const Index right = work.face(WorkMesh::opposite(h));
    return !work.is_line(h) && walls.of(left) == walls.of(right);
  }

  /// Flips all or none.
  bool flip(std::span<const Index> halves) {
    return editor.finish(std::ranges::all_of(halves, [&](Index h) { return may_flip(h) && editor.flip(h); }));
  }

  AnchoredMesh work;
  Editor editor;
  Walls walls;
  Likenesses likenesses;
  std::optional<Bands> bands;  ///< Found once the bevels are gone.
};

}  // namespace seamline
