// Loads one plugin and checks what it declares.
#pragma once

#include "graph/schema.h"

namespace seamline::runtime {

struct NodeType {
  graph::Schema schema;
  const sl_node_type* functions = nullptr;
  std::string library;
};

class LoadError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws LoadError, which says why but does not repeat the path. A library is never unloaded.
std::vector<NodeType> load_library(const std::string& path);

}  // namespace seamline::runtime
