// Wraps one shape. The steps of Ion, Rabinovich, Herholz and Sorkine-Hornung, "Shape Approximation by
// Developable Wrapping", 2020, are in nets/. By default they only give the start for Seamline's own search,
// in refine/. The manual's page on stiff sheet says where they depart from the paper.
#pragma once

#include <functional>
#include <optional>

#include "fit/wrap/nets/net.h"
#include "fit/wrap/refine/giving_up.h"
#include "fit/wrap/shell/target.h"

namespace seamline::wrapping {

struct WrapOptions {
  std::optional<std::size_t> patches;  ///< At most.
  std::optional<double>
      error;           ///< A distance in the mesh's units. With it, there are as few patches as it allows.
  bool refine = true;  ///< Without, it ends with the paper's projection.
  GivingUp giving_up = GivingUp::never;
  double tabs = 0;  ///< The depth that facets should have room for.
  int trades = 0;   ///< See SearchOptions.
  // For one of several parts, and 1 for a whole model.
  double share = 1;     ///< Its share of the model's area.
  double detail = 1;    ///< A factor on the number of triangles,
  double patience = 1;  ///< and one on the work that the search may take.
  std::uint64_t seed = 0;
  /// Is told the share that is done, from any thread. True if the time is up. It may throw.
  std::function<bool(double)> stop = [](double) { return false; };
};

/// What wrapping has made and counted, over all parts.
struct WrapRecord {
  std::vector<GeodesicNet> nets;  ///< They have the mesh's units.
  std::size_t geodesics = 0;
  std::size_t selected = 0;     ///< The nets that the graph cut chose. The others were added.
  std::size_t candidates = 0;   ///< The shells that the refinement fitted.
  std::size_t overlapping = 0;  ///< Patches that lie over themselves in the plane.
};

struct Wrapped {
  Shell shell;                      ///< It has the mesh's units.
  std::vector<std::uint8_t> given;  ///< Per side: the seams that follow given ones.
  bool given_up = false;            ///< Then the shell is only a draft.
};

/// How many faces `even` should have.
std::size_t even_faces(const Mesh& original, const WrapOptions& options);

/// `even` is an oriented manifold with well-shaped faces, which stands for `original`. Adds to `record`.
Wrapped wrap(const Marked& even, const Mesh& original, const WrapOptions& options, WrapRecord& record);

}  // namespace seamline::wrapping
