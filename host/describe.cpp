// The commands that show declarations.
#include <fmt/format.h>

#include "base/words.h"
#include "commands.h"
#include "graph/xsd.h"
#include "schema_json.h"

namespace seamline::host {
namespace {

using runtime::Status;

void print_wrapped(const std::string& text, std::size_t indent) {
  constexpr std::size_t width = 100;
  for (const std::string& paragraph : split(text, "\n")) {
    std::string row;
    for (const std::string& word : split(paragraph)) {
      if (!row.empty() && indent + row.size() + word.size() >= width) {
        fmt::print("{:{}}{}\n", "", indent, row);
        row.clear();
      }
      row += (row.empty() ? "" : " ") + word;
    }
    fmt::print("{:{}}{}\n", "", indent, row);
  }
}

std::string traits(const graph::Parameter& p) {
  std::string text = p.type == graph::Type::choice ? join(p.choices, " | ") : name_of(p.type);
  if (p.type == graph::Type::node && !p.choices.empty()) text += " of kind " + join(p.choices, " | ");
  if (p.list != graph::List::no) text = (p.list == graph::List::pairs ? "list of KEY:" : "list of ") + text;
  if (!p.minimum.empty()) text += ", at least " + p.minimum;
  if (!p.maximum.empty()) text += ", at most " + p.maximum;
  return text + (!p.fallback ? ", required" : p.fallback->empty() ? "" : ", default " + *p.fallback);
}

/// `dashes` is "--" where the parameters are flags.
void print_members(const graph::Schema& schema, const char* dashes) {
  if (!schema.ports.empty()) fmt::print("\nInputs:\n");
  for (const graph::Port& p : schema.ports) {
    fmt::print("  {} ({}{}{})\n", p.name, graph::name_of(p.stage), p.many ? ", one or more" : "",
               p.optional ? ", optional" : "");
    print_wrapped(p.help, 6);
  }
  if (!schema.parameters.empty()) fmt::print("\nParameters:\n");
  for (const graph::Parameter& p : schema.parameters) {
    fmt::print("  {}{} ({})\n", dashes, p.name, traits(p));
    print_wrapped(p.help, 6);
  }
}

void print_graph(const graph::Schema& schema) {
  fmt::print("Graph {}\n", schema.name);
  print_wrapped(schema.help, 2);
  print_members(schema, "--");
}

void print_row(const graph::Schema& schema) {
  fmt::print("  {:<18} {}\n", schema.name, schema.help.substr(0, schema.help.find('\n')));
}

}  // namespace

Status list(const CommandLine& line, Workspace& workspace) {
  const auto types = workspace.registry().all_types();
  std::vector<graph::Schema> graphs;
  for (const std::string& name : workspace.shipped_graphs())
    graphs.push_back(workspace.graph_schema(workspace.shipped_file(name)));
  if (line.json) {
    fmt::print("{}", list_json(types, graphs));
    return Status::done;
  }
  fmt::print("Graphs:\n");
  for (const graph::Schema& schema : graphs) print_row(schema);
  fmt::print("\nNode types:\n");
  for (const runtime::NodeType* type : types) print_row(type->schema);
  return Status::done;
}

Status describe(const CommandLine& line, Workspace& workspace) {
  if (!workspace.find_graph(line.name).empty()) {
    const graph::Schema schema = workspace.graph_schema(line.name);
    line.json ? fmt::print("{}", schema_json(schema, "")) : print_graph(schema);
    return Status::done;
  }
  try {
    const runtime::NodeType& type = workspace.registry().type(line.name);
    if (line.json) {
      fmt::print("{}", schema_json(type.schema, type.library));
      return Status::done;
    }
    fmt::print("Node type {}, of kind {}\n", type.schema.name, name_of(type.schema.kind));
    print_wrapped(type.schema.help, 2);
    print_members(type.schema, "");
    fmt::print("\nOutput: {}\n", type.schema.output == Stage::same ? "the stage of its first input"
                                                                   : graph::name_of(type.schema.output));
  } catch (const graph::BadValue& error) {
    const std::string hint =
        line.name.find('.') == std::string::npos ? did_you_mean(line.name, workspace.shipped_graphs()) : "";
    throw BadRequest("seamline: " +
                     (hint.empty() ? error.what() : "unknown graph " + in_quotes(line.name) + hint));
  }
  return Status::done;
}

Status schema(const CommandLine& /*line*/, Workspace& workspace) {
  std::vector<graph::Schema> types;
  for (const runtime::NodeType* type : workspace.registry().all_types()) {
    if (types.empty() || types.back().name != type->schema.name) types.push_back(type->schema);
  }
  fmt::print("{}", graph::to_xsd(types));
  return Status::done;
}

Status help(const CommandLine& line, Workspace& workspace) {
  const std::optional schema =
      line.name.empty() ? std::nullopt : std::optional(workspace.graph_schema(line.name));
  fmt::print("{}", line.help);
  schema ? print_graph(*schema) : fmt::print("Each parameter of GRAPH is a flag too: --PARAM VALUE.\n");
  return Status::done;
}

}  // namespace seamline::host
