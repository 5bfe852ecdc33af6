// The commands that load a graph.
#include <fmt/format.h>
#include <unistd.h>

#include <utility>

#include <seamline/geometry/base/text.hpp>
#include "commands.h"
#include "console.h"
#include "runtime/report.h"
#include "watch.h"

namespace seamline::host {

using runtime::Status;

Status run_graph(const graph::Graph& graph, const CommandLine& line, Workspace& workspace) {
  runtime::RunOptions options = line.options;
  options.input = line.request.input;
  options.partial = !line.only.empty();
  Console console(graph.nodes.size(), line.quiet);
  runtime::Runner runner(graph, workspace.registry(), options, console);
  const auto finish = [&] {
    const runtime::Record record = runner.finish();
    console.conclude(record, options.folder);
    return record.status;
  };
  {
    const Watch watch(runner, line.limits, [&] { _exit(static_cast<int>(finish())); });
    runner.run();
  }
  return finish();
}

Status run(const CommandLine& line, Workspace& workspace) {
  return run_graph(workspace.load_graph(line.name, line.request, line.only), line, workspace);
}

Status check(const CommandLine& line, Workspace& workspace) {
  graph::Request request = line.request;
  request.complete = false;
  const graph::Graph graph = workspace.load_graph(line.name, request);
  for (const graph::Node& node : graph.nodes) {
    for (const std::string& text : node.warnings) print_warning(node.id + ": " + text);
  }
  if (line.dot) {
    fmt::print("{}", graph::to_dot(graph));
  } else if (!line.quiet) {
    fmt::print("{}: no errors in {}\n", line.name, counted(graph.nodes.size(), "node"));
  }
  return Status::done;
}

Status inspect(const CommandLine& line, Workspace& workspace) {
  const graph::Graph graph = workspace.load_graph(workspace.shipped_file("parts/inspect"), line.request);
  runtime::Observer deaf;  // Here the warnings are part of the result.
  runtime::Runner runner(graph, workspace.registry(), {}, deaf);
  runner.run();
  const runtime::Record record = runner.finish();
  Console(graph.nodes.size(), true).conclude(record, "");
  if (record.status != Status::done) return record.status;
  if (line.json) {
    fmt::print("{}", runtime::figures_json(record));
    return Status::done;
  }
  for (const std::string& note : record.nodes.back().notes) fmt::print("{}\n", note);
  for (const runtime::NodeRecord& node : std::span(record.nodes).first(record.nodes.size() - 1)) {
    std::string label = node.node->id;
    for (const auto* messages : {&node.notes, &node.warnings}) {
      for (const std::string& message : *messages)
        fmt::print("{:<16}{}\n", std::exchange(label, ""), message);
    }
  }
  return Status::done;
}

}  // namespace seamline::host
