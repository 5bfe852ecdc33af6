#pragma once

namespace seamline::wrapping {

/// When a search is not run to its end, because the shape's facets can stand in for patches.
enum class GivingUp {
  never,
  if_ruined,  ///< Once the patches are tangled. For a round shape, which facets suit badly.
  readily,    ///< Also once it is clear that some will cross, or that they will miss the error.
};

}  // namespace seamline::wrapping
