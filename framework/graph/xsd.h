#pragma once

#include "graph/schema.h"

namespace seamline::graph {

/// An XML Schema 1.0 of graph files with these node types. It knows names, types, choices and the ranges of
/// plain numbers, in their plain spelling. Wires, stages and what ${...} stands for are left to load().
std::string to_xsd(const std::vector<Schema>& types);

}  // namespace seamline::graph
