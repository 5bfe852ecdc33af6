#include "runtime/runner.h"

#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include "base/words.h"
#include "runtime/report.h"

namespace seamline::runtime {
namespace {

using Clock = std::chrono::steady_clock;
using State = NodeRecord::State;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

std::vector<std::string> input_files(const graph::Graph& graph) {
  std::vector<std::string> files;
  for (const graph::Node& node : graph.nodes) {
    files.push_back(node.place.file);
    for (const graph::Parameter& parameter : node.schema->parameters) {
      if (parameter.type == graph::Type::file) files.push_back(node.values.at(parameter.name).text);
    }
  }
  return files;
}

/// Files that look like part of a series of this run, such as a fifth sheet beside its four.
void warn_of_leftovers(const OutputFolder& folder, Record& record) {
  std::vector<std::string> leftovers;
  for (const NodeRecord& entry : record.nodes) {
    for (const std::string& pattern : entry.node->files()) {
      if (pattern.find('*') == std::string::npos || pattern.ends_with('*')) continue;
      for (const std::string& name : folder.names_beside(pattern)) {
        if (graph::output_matches(pattern, name) &&
            !std::binary_search(record.files.begin(), record.files.end(), name))
          leftovers.push_back(name);
      }
    }
  }
  if (leftovers.empty()) return;
  record.warnings.push_back(fmt::format(
      "the output folder also holds {} that this run did not write, first {}; do not cut from those",
      counted(leftovers.size(), "file"), in_quotes(leftovers[0])));
}

/// What the node has said stays in its own entry, and no longer counts for the run.
void set_aside(NodeRecord& entry) {
  for (std::vector<std::string>* messages : {&entry.warnings, &entry.missed}) {
    for (const std::string& text : *messages) entry.notes.push_back("set aside: " + text);
    messages->clear();
  }
  entry.figures.merge(entry.measures);
  entry.measures.clear();
}

}  // namespace

Runner::Runner(const graph::Graph& graph, Registry& registry, const RunOptions& options, Observer& observer)
    : graph_(graph),
      observer_(observer),
      shared_(registry),
      results_(graph.nodes.size()),
      readers_(graph.nodes.size()),
      branches_(graph),
      held_(graph.nodes.size()) {
  if (!options.folder.empty()) folder_ = std::make_unique<OutputFolder>(options.folder, input_files(graph));
  shared_.folder = folder_.get();
  shared_.seed = options.seed;
  shared_.threads =
      options.threads > 0 ? options.threads : static_cast<unsigned>(tbb::info::default_concurrency());
  if (options.time_limit > 0) {
    shared_.deadline = start_ + std::chrono::duration_cast<Clock::duration>(
                                    std::chrono::duration<double>(options.time_limit));
  }
  record_.graph = graph.schema.name;
  record_.input = options.input;
  record_.seed = options.seed;
  for (const graph::Node& node : graph.nodes) {
    record_.nodes.emplace_back().node = &node;
    for (const graph::Wire& wire : node.wires) ++readers_[wire.from];
  }
}

void Runner::run() {
  std::vector<std::vector<std::size_t>> followers(graph_.nodes.size());
  std::vector<std::atomic<std::size_t>> waiting(graph_.nodes.size());
  for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
    waiting[i] = graph_.nodes[i].wires.size();
    for (const graph::Wire& wire : graph_.nodes[i].wires) followers[wire.from].push_back(i);
  }
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, shared_.threads);
  tbb::task_arena(static_cast<int>(shared_.threads)).execute([&] {
    tbb::task_group group;
    std::function<void(std::size_t)> launch = [&](std::size_t index) {
      group.run([&, index] {
        // Isolated, so that a node which waits for its own loop does not start another node meanwhile.
        if (!tbb::this_task_arena::isolate([&] { return run_node(index); })) return;
        for (auto next = followers[index].rbegin(); next != followers[index].rend(); ++next) {
          if (--waiting[*next] == 0) launch(*next);  // Backwards: the last task in is the first out.
        }
      });
    };
    for (std::size_t i = graph_.nodes.size(); i-- > 0;) {
      if (graph_.nodes[i].wires.empty()) launch(i);
    }
    group.wait();
  });
}

void Runner::take_inputs(const graph::Node& node, sl_run& run) {
  for (const graph::Wire& wire : node.wires) {
    run.add_input(wire.port, results_[wire.from]);
    if (--readers_[wire.from] == 0) results_[wire.from] = nullptr;
  }
}

bool Runner::run_node(std::size_t index) {
  if (shared_.cancelled) return false;
  const graph::Node& node = graph_.nodes[index];
  NodeRecord& entry = record_.nodes[index];
  const Clock::time_point start = Clock::now();
  sl_status status = SL_FAILED;
  std::string error;
  SurfacePtr result;
  try {
    sl_run run(shared_, shared_.registry.type(node.schema->name), node.values,
               [&](const sl_event& event) { hear(index, event); });
    run.allow_files(node.id, node.files());
    {
      const std::lock_guard lock(mutex_);
      take_inputs(node, run);
      entry.state = State::running;
      if (!finished_) observer_.started(node);
    }
    status = run.execute(node.output);
    error = run.error();
    result = run.result();
  } catch (const std::exception& own) {
    error = own.what();
  }

  const std::lock_guard lock(mutex_);
  entry.seconds = seconds_since(start);
  entry.state = status == SL_OK ? State::done : status == SL_CANCELLED ? State::cancelled : State::failed;
  if (entry.state == State::failed) note_failure(node, status, error);
  if (status == SL_OK && readers_[index] > 0) results_[index] = std::move(result);
  if (status == SL_OK && branches_.decide(index, entry.figures) && !finished_) settle(false);
  if (!finished_) observer_.finished(entry);
  return status == SL_OK;
}

void Runner::note_failure(const graph::Node& node, sl_status status, const std::string& why) {
  shared_.cancelled = true;
  if (record_.status == Status::done)
    record_.status = status == SL_REFUSED ? Status::refused : Status::failed;
  // A refusal that starts with the user's file keeps the form "file:line: what is wrong".
  const bool placed = std::any_of(
      node.schema->parameters.begin(), node.schema->parameters.end(), [&](const graph::Parameter& p) {
        return p.type == graph::Type::file && why.starts_with(node.values.at(p.name).text + ":");
      });
  record_.errors.push_back(status == SL_REFUSED && placed
                               ? why
                               : fmt::format("{}: node '{}' ({}) {}: {}", node.place.text(), node.id,
                                             node.schema->name,
                                             status == SL_REFUSED ? "refuses its input" : "failed", why));
}

void Runner::hear(std::size_t index, const sl_event& event) {
  const std::lock_guard lock(mutex_);
  NodeRecord& entry = record_.nodes[index];
  if (event.kind == SL_EVENT_NOTE) entry.notes.emplace_back(event.text);
  if (event.kind == SL_EVENT_WARNING) entry.warnings.emplace_back(event.text);
  if (event.kind == SL_EVENT_MISSED) entry.missed.emplace_back(event.text);
  if (event.kind == SL_EVENT_FIGURE) entry.figures[event.name] = event.number;
  if (event.kind == SL_EVENT_MEASURE) entry.measures[event.name] = event.number;
  if (event.kind == SL_EVENT_DETAIL) entry.details[event.name] = event.text;
  if ((event.kind == SL_EVENT_WARNING || event.kind == SL_EVENT_MISSED) &&
      branches_.fate(index) == Branches::Fate::open) {
    held_[index] = true;
  } else if (!finished_) {
    observer_.heard(*entry.node, event);
  }
}

void Runner::settle(bool at_end) {
  for (std::size_t i = 0; i < held_.size(); ++i) {
    NodeRecord& entry = record_.nodes[i];
    if (branches_.fate(i) == Branches::Fate::open && !at_end) continue;
    if (branches_.fate(i) == Branches::Fate::set_aside) set_aside(entry);
    if (!held_[i]) continue;
    held_[i] = false;
    for (const std::string& text : entry.warnings)
      observer_.heard(*entry.node, {SL_EVENT_WARNING, "", text.c_str(), 0});
    for (const std::string& text : entry.missed)
      observer_.heard(*entry.node, {SL_EVENT_MISSED, "", text.c_str(), 0});
  }
}

void Runner::interrupt() {
  const std::lock_guard lock(mutex_);
  if (record_.status == Status::done) record_.status = Status::interrupted;
  shared_.cancelled = true;
}

Record Runner::finish() {
  std::unique_lock lock(mutex_);
  settle(true);
  finished_ = true;
  Record record = record_;
  lock.unlock();

  record.warnings = shared_.registry.take_warnings();
  if (shared_.hurried) record.warnings.emplace_back("the time limit was reached, so searches stopped early");
  const auto misses = [](const NodeRecord& node) { return !node.missed.empty(); };
  const bool complete = record.status == Status::done;
  if (complete && std::any_of(record.nodes.begin(), record.nodes.end(), misses))
    record.status = Status::missed;
  const auto attempt = [&](const std::function<void()>& step) {
    try {
      if (folder_) step();
    } catch (const std::exception& error) {
      record.errors.emplace_back(error.what());
      if (complete) record.status = Status::failed;
    }
  };
  if (complete) {
    attempt([&] {
      record.files = folder_->commit();
      warn_of_leftovers(*folder_, record);
    });
  }
  record.seconds = seconds_since(start_);
  attempt([&] {
    folder_->discard();
    folder_->write_now(graph::report_file, report_json(record));
  });
  return record;
}

}  // namespace seamline::runtime
