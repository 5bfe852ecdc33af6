// The two halves of load(), and what passes between them.
#pragma once

#include "graph/graph.h"

namespace seamline::graph {

/// A wire that is not yet checked.
struct Link {
  Port port;
  std::size_t from;
  Place place;
};

/// A node, or a junction: the input or output of a subgraph, which hands on the one result that it gets.
struct Draft {
  Node node;  ///< Without wires. Its output is as declared.
  std::string label;
  std::vector<Link> links;
  bool junction = false;
  bool broken = false;  ///< Its output is in doubt for a reason already reported.
};

/// Reads the files, binds the parameters and expands the subgraphs.
std::vector<Draft> expand(const Request& request, Catalog& catalog, Schema& schema, Problems& problems);

/// Checks cycles and stages, puts the nodes in order, and takes the junctions out.
std::vector<Node> connect(std::vector<Draft> drafts, Problems& problems);

}  // namespace seamline::graph
