// Tells one build of the code from another, so that no stored result outlives the code that made it.
#pragma once

#include <map>

#include "runtime/registry.h"

namespace seamline::runtime {

/// Per node type: a digest of the host and its solver, of the type's library, of the libraries that this
/// links, and of the files in the folder `support` beside it.
using Builds = std::map<std::string, std::string>;

/// Throws graph::BadValue if one of the types is not to be had.
Builds builds_of(const std::set<std::string>& types, Registry& registry);

/// Whether these types are all there, and still of these builds.
bool are_current(const Builds& builds, Registry& registry);

}  // namespace seamline::runtime
