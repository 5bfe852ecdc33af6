// What a model has lost on its way through simplifying or fitting: parts and holes.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// A mesh with the number in the user's file of each face, or with none.
struct NumberedMesh {
  Mesh mesh;
  std::span<const Index> face_numbers;
};

struct Loss {
  enum Kind {
    part,     ///< Its area.
    volume,   ///< That of a closed part.
    hole,     ///< The area within a boundary loop.
    handles,  ///< The number of holes through a part, such as that of a ring.
    bore,     ///< The width of such a hole.
    tip,      ///< Nothing of the result is near a place. `before` is the distance.
  } kind;
  Index face;  ///< Of the model.
  Vec3 at;
  double before;
  double after;  ///< 0 if it is gone.
};

class ModelComparison {
 public:
  /// Both must be at one scale. Valid while their arrays are.
  ModelComparison(const NumberedMesh& model, const NumberedMesh& result);

  /// Per face of the model: its part.
  std::span<const Index> parts() const { return parts_.of; }
  /// The part of the model from which a face of the result comes.
  Index origin(Index face) const { return origins_[face]; }

  /// In the order of the parts. One that is gone or has collapsed has no further losses.
  std::vector<Loss> losses() const;

 private:
  Mesh model_;
  Mesh result_;
  DisjointSets::Labels parts_;
  std::vector<Index> origins_;
};

}  // namespace seamline
