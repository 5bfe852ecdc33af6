// Any mesh is developable facet by facet. That is the way out where no smooth patches fit.
#pragma once

#include <seamline/sdk.hpp>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline::wrapping {

/// Whether its facets are meant to show: most of its bending is at edges that the eye picks out.
bool is_faceted(const Mesh& mesh);

struct FacetOptions {
  double slack = 0;  ///< The distance by which larger facets may stray.
  double share = 1;  ///< Of the model's area, for one of several parts.
  double tabs = 0;   ///< Their depth. Facets are made larger until most of the seams have room for them.
};

/// With the seams of a net of its facets. `context` serves to call the simplifier, the unfolder and the node
/// that draws tabs.
Surface cut_into_facets(const Surface& in, const FacetOptions& options, const Context& context);

}  // namespace seamline::wrapping
