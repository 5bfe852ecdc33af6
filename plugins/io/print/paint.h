// Textures and colours on the flat faces.
#pragma once

#include <functional>
#include <optional>

#include "io/print/original.h"
#include "io/print/raster.h"

namespace seamline {

struct PaintOptions {
  double density = 8;  ///< Pixels to a millimetre.
  double bleed = 1;    ///< How far the colours reach past the cuts.
  /// Called often, from any thread. It may throw.
  std::function<void()> poll = [] {};
};

class Painter {
 public:
  /// The colours are those of `original`, if that is a surface with other triangles than the layout.
  Painter(Surface layout, const Surface& original, PaintOptions options);

  const Looks& looks() const { return looks_; }

  /// `sheet` is entry `index` of sheets_of(). Past a cut, a pixel repeats the nearest face's border.
  Raster paint(const Sheet& sheet, Index index) const;

 private:
  Surface layout_;
  PaintOptions options_;
  Looks looks_;
  std::optional<Original> original_;
};

}  // namespace seamline
