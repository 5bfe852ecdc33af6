// Beyond the paper: moves the borders of the patches, adds and drops patches for the error that is allowed,
// and trades those that serve little for better ones.
#pragma once

#include "fit/wrap/refine/giving_up.h"
#include "fit/wrap/refine/settle.h"

namespace seamline::wrapping {

struct SearchOptions {
  std::size_t patches;  ///< At most.
  bool needs_patches;   ///< Whether that is a limit on the flat pieces too, so that no patch may overlap
                        ///< itself.
  double error;         ///< No patch is added once all distances are below this, and spare ones go.
  double limit;  ///< The distance that must not be passed: `error` or more, and infinite if there is none.
  int trades;    ///< How many rounds may pass without a new patch.
  double detail = 1;  ///< These two are as in WrapOptions.
  double patience = 1;
  std::uint64_t seed = 0;
  /// Is told the share that is done. True if the time is up.
  std::function<bool(double)> stop = [](double) { return false; };
  GivingUp giving_up = GivingUp::never;
  double share = 1;
};

struct Improved {
  Shell shell;
  std::size_t candidates;  ///< How many were fitted.
  bool given_up = false;   ///< The shell is a draft that no search would make sound.
};

/// Searches on a coarse shell, which meets the `rough` goal, and then finishes it for the `exact` one, which
/// stands for `original`. `unprojected` is the shell as it lay on the target.
Improved improve(Shell shell, Shell unprojected, const Goal& rough, const Goal& exact, const Mesh& original,
                 const SearchOptions& options);

}  // namespace seamline::wrapping
