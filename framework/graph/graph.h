// A graph that has been checked and can run.
#pragma once

#include "graph/problems.h"
#include "graph/value.h"

namespace seamline::graph {

/// The node types that there are.
class Catalog {
 public:
  virtual ~Catalog() = default;
  /// Throws BadValue, saying why, if there is no one type of that name.
  virtual const Schema& schema(const std::string& type) = 0;
  /// The type's own objection to these parameters, or nothing.
  virtual std::string objection(const Schema& schema, const Values& values) = 0;
};

struct Wire {
  std::string port;
  std::size_t from;  ///< An earlier node.
};

struct Node {
  std::string id;  ///< "outer/inner" within a subgraph. A node without an id goes by its type.
  const Schema* schema = nullptr;
  Place place;
  Values values;
  std::vector<Wire> wires;
  Stage output = Stage::nothing;  ///< Never Stage::same.
  std::vector<std::string> warnings;

  /// The names, or patterns, of the files that it writes.
  std::vector<std::string> files() const;
  /// Those that its parameters of type file name.
  std::vector<std::string> files_read() const;
  /// Whether it takes nothing but files.
  bool is_reader() const { return wires.empty() && !files_read().empty(); }
};

struct Graph {
  Schema schema;
  std::vector<Node> nodes;  ///< Subgraphs are expanded, and each node follows those that it needs.
};

/// What the command line says about a graph.
struct Request {
  std::string file;
  std::string shipped_folder;  ///< Where <use graph="NAME"> looks for NAME.xml.
  bool complete = true;        ///< False when only checking: the mesh and parameters may be left out.
  std::string input;
  std::vector<std::pair<std::string, std::string>> parameters;
  std::vector<std::pair<std::string, std::string>> overrides;  ///< "ID.PARAM" and its value.
  std::vector<std::string> flags;  ///< The command's own, which a mistyped parameter may have meant.
};

inline constexpr const char* report_file = "report.json";

/// The attribute that names a type to run in place of a node's own.
inline constexpr const char* stand_in_attribute = "instead";
/// That attribute, as a parameter. Null for a general node, and for a type that has its own of that name.
std::optional<Parameter> stand_in_parameter(const Schema& schema);

/// The graph is of use only if no problems were added.
Graph load(const Request& request, Catalog& catalog, Problems& problems);

/// Keeps just the nodes that these files need. The report needs all nodes that write no file.
void keep_only(Graph& graph, const std::vector<std::string>& files, Problems& problems);

/// parse_value(), which also checks a node to call: its type, its kind and its parameters.
Value bind_value(const Parameter& parameter, std::string_view text, const std::string& folder,
                 Catalog& catalog);

/// The graph in Graphviz's language.
std::string to_dot(const Graph& graph);

}  // namespace seamline::graph
