// The commands that load a graph.
#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "base/words.h"
#include "commands.h"
#include "console.h"
#include "runtime/report.h"
#include "runtime/stamp.h"
#include "watch.h"

namespace seamline::host {

using runtime::Status;

namespace {

Status run_graph(const graph::Graph& graph, const runtime::RunOptions& options, const CommandLine& line,
                 Workspace& workspace) {
  Console console(graph.nodes.size(), line.quiet);
  std::optional<runtime::Runner> runner;
  try {
    runner.emplace(graph, workspace.registry(), options, console);
  } catch (const std::runtime_error& error) {
    throw BadRequest(error.what());
  }
  const auto finish = [&] {
    const runtime::Record record = runner->finish();
    console.conclude(record, options.folder);
    return record.status;
  };
  {
    const Watch watch(*runner, line.limits, [&] { _exit(static_cast<int>(finish())); });
    runner->run();
  }
  return finish();
}

runtime::RunOptions options_of(const CommandLine& line) {
  runtime::RunOptions options = line.options;
  options.input = line.request.input;
  options.partial = !line.only.empty();
  options.stamped = line.command == job_command;
  return options;
}

}  // namespace

Status run(const CommandLine& line, Workspace& workspace) {
  return run_graph(workspace.load_graph(line.name, line.request, line.only), options_of(line), line,
                   workspace);
}

Status job(const CommandLine& line, Workspace& workspace) {
  const graph::Graph graph = workspace.load_graph(line.name, line.request, line.only);
  if (runtime::is_up_to_date(graph, workspace.registry(), options_of(line))) return unchanged;
  return run_graph(graph, options_of(line), line, workspace);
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
