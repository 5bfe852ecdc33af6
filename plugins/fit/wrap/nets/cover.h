// Where the nets go (Sec. 3.2), and which of them each face belongs to (Sec. 3.3).
#pragma once

#include <functional>

#include "fit/wrap/nets/net.h"
#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

struct CoverOptions {
  std::size_t nets;  ///< At most.
  double error;      ///< The distance within which the surface counts as covered.
  std::uint64_t seed = 0;
  /// Called now and then, from any thread. It may throw.
  std::function<void()> poll = [] {};
};

struct Cover {
  std::vector<GeodesicNet> nets;
  std::vector<Index> label;  ///< Per face: its net, or `none` if no net is near.
  std::size_t geodesics = 0;
  std::size_t selected = 0;  ///< The first so many nets. The others were added where the surface was bare.
};

Cover cover_with_nets(const Shell& shell, const CoverOptions& options);

}  // namespace seamline::wrapping
