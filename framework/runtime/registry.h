// All node types on the search path. Safe to use from several threads.
#pragma once

#include <deque>
#include <mutex>
#include <set>

#include "graph/graph.h"
#include "runtime/library.h"

namespace seamline::runtime {

/// A library with a list of its types beside it (NAME.types) is loaded only when one of them is asked for.
class Registry final : public graph::Catalog {
 public:
  /// Adds one library, or each *.so in a folder. False if there is nothing at `path`.
  bool add_path(const std::string& path);

  /// Throws graph::BadValue if no library has the type, or more than one.
  const NodeType& type(const std::string& written);
  /// Loads every library. In the order of their names.
  std::vector<const NodeType*> all_types();
  /// "library: what is wrong with it", for those found wanting since the last call.
  std::vector<std::string> take_warnings();

  const graph::Schema& schema(const std::string& name) override { return type(name).schema; }
  std::string objection(const graph::Schema& schema, const graph::Values& values) override;

 private:
  struct Library {
    std::string path;
    std::set<std::string> names;  ///< As listed, until it is loaded.
    bool tried = false;
    std::string error;
    std::vector<NodeType> types;
  };

  void add_library(const std::string& path);
  void load(Library& library);
  std::vector<const Library*> providers(const std::string& name);

  std::mutex mutex_;
  std::deque<Library> libraries_;
  std::set<std::string> seen_;
  std::vector<std::string> warnings_;
};

}  // namespace seamline::runtime
