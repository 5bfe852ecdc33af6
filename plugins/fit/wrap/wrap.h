// Ion, Rabinovich, Herholz and Sorkine-Hornung, "Shape Approximation by Developable Wrapping", 2020. The
// manual's page on stiff sheet says where this departs from it.
#pragma once

#include <functional>
#include <optional>

#include "fit/wrap/nets/net.h"
#include "fit/wrap/shell/target.h"

namespace seamline::wrapping {

struct WrapOptions {
  std::optional<std::size_t> patches;  ///< At most.
  std::optional<double> error;  ///< In the mesh's units. With it, there are as few patches as it allows.
  bool refine = true;           ///< Without, it ends with the paper's projection.
  int trades = 0;               ///< See SearchOptions.
  // For one of several parts, and 1 for a whole model.
  double share = 1;     ///< Of the model's area.
  double detail = 1;    ///< A factor on the number of triangles,
  double patience = 1;  ///< and one on the work that the search may take.
  std::uint64_t seed = 0;
  /// Is told the share that is done, from any thread. True if the time is up. It may throw.
  std::function<bool(double)> stop = [](double) { return false; };
};

struct Wrapped {
  Shell shell;                      ///< In the mesh's units, as are the nets.
  std::vector<std::uint8_t> given;  ///< Per side: the seams that follow given ones.
  std::size_t overlapping = 0;      ///< Patches that lie over themselves in the plane.
  std::vector<GeodesicNet> nets;
  std::size_t geodesics = 0;
  std::size_t selected = 0;  ///< The nets that the graph cut chose. The others were added.
};

/// How many faces `even` should have.
std::size_t even_faces(const Mesh& original, const WrapOptions& options);

/// `even` is an oriented manifold with well-shaped faces, which stands for `original`.
Wrapped wrap(const Marked& even, const Mesh& original, const WrapOptions& options);

}  // namespace seamline::wrapping
