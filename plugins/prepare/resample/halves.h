// Mirrored triangles for a shape whose own do not mirror.
#pragma once

#include "prepare/resample/lines.h"

namespace seamline {

/// A source in which one half of each symmetric shell is the image of the other. The image takes only its
/// triangles from there. Its colours and all else are those of the half that it replaces.
class Halves {
 public:
  /// Takes the shells whose faces and lines all have an image within `tolerance`, but whose vertices have
  /// not. Nothing if there are none, or if the topology would change or faces would cross. Valid while the
  /// source is.
  static std::optional<Halves> of(const Source& source, double tolerance);

  Source source() const;
  /// What was made from source(), as if it had been made from the first one.
  Resampled traced_back(Resampled result) const;

 private:
  Halves(const Source& given, const Motion& mirror) : given_(given), mirror_(mirror) {}

  void cut(const std::vector<bool>& replaced, double snap);
  void reflect(const ClosestPoints& closest);
  void carry(const Source& source, std::span<const Lines> lines);
  bool is_sound() const;

  Source given_;
  Motion mirror_;
  Remesh mesh_;
  std::vector<Index> twin_;
  std::vector<bool> on_mirror_;   ///< Per vertex.
  std::vector<Index> old_sides_;  ///< Per side: the given side that it lies along or is the image of, if any.
  Index first_cut_ = 0;           ///< The faces are those that stay as they are, a half, and its image.
  Index first_image_ = 0;
  std::vector<std::uint8_t> seam_;
  std::vector<std::uint8_t> own_seam_;
  std::vector<Vec2> uv_;
  std::vector<Colour> colour_;
  std::vector<Index> material_;
  std::vector<Index> group_;
};

}  // namespace seamline
