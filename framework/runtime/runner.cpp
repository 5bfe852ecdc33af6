#include "runtime/runner.h"

#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include "runtime/delivery.h"
#include "runtime/machine.h"
#include "runtime/stamp.h"

namespace seamline::runtime {
namespace {

using Clock = std::chrono::steady_clock;
using State = NodeRecord::State;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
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
      options_(options),
      shared_(registry),
      results_(graph.nodes.size()),
      readers_(graph.nodes.size()),
      branches_(graph),
      misses_(graph),
      held_(graph.nodes.size()) {
  if (!options.cache.empty()) cache_.emplace(options.cache, registry);
  if (!options.folder.empty()) folder_.emplace(options.folder, graph);
  shared_.folder = folder_ ? &*folder_ : nullptr;
  shared_.seed = options.seed;
  shared_.threads = options.threads > 0 ? options.threads : core_count();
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
  // The limit of the whole process is the program's to set. TBB prints a warning if an arena asks for more.
  const std::size_t allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  tbb::task_arena(static_cast<int>(std::min<std::size_t>(shared_.threads, allowed))).execute([&] {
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

std::vector<SurfacePtr> Runner::start(std::size_t index) {
  const graph::Node& node = graph_.nodes[index];
  const std::lock_guard lock(mutex_);
  std::vector<SurfacePtr> inputs;
  for (const graph::Wire& wire : node.wires) {
    inputs.push_back(results_[wire.from]);
    if (--readers_[wire.from] == 0) results_[wire.from] = nullptr;
  }
  record_.nodes[index].state = State::running;
  if (!finished_) observer_.started(node);
  return inputs;
}

Runner::Outcome Runner::produce(std::size_t index, std::vector<SurfacePtr> inputs) {
  const graph::Node& node = graph_.nodes[index];
  for (const std::string& text : node.warnings) hear(index, {SL_EVENT_WARNING, "", text.c_str(), 0});
  const std::optional<CacheKey> key = cache_ ? cache_->key(node, inputs, shared_.seed) : std::nullopt;
  if (auto kept = key ? cache_->load(key->entry, inputs) : std::nullopt) {
    for (const Said& said : kept->said)
      hear(index, {said.kind, said.name.c_str(), said.text.c_str(), said.number});
    return {SL_OK, "", std::move(*kept), true};
  }

  std::vector<Said> said;
  sl_run run(shared_, shared_.registry.type(node.schema->name), node.values, [&](const sl_event& event) {
    if (key && event.kind != SL_EVENT_PROGRESS)
      said.push_back({event.kind, event.name, event.text, event.number});
    hear(index, event);
  });
  run.work_for(node);
  for (std::size_t i = 0; i < inputs.size(); ++i) run.add_input(node.wires[i].port, inputs[i]);
  if (!key) inputs.clear();
  const sl_status status = run.execute(node.output);
  Outcome outcome{
      status, run.error(), {run.result(), std::move(said), run.called()}, false, run.has_read_more()};
  // What a node gives in a hurry, or when it is told to stop, is not what it would give otherwise.
  if (!key || status != SL_OK || !run.is_repeatable() || shared_.hurried || shared_.cancelled) return outcome;
  if (Digest().add(node).text() != key->node) return outcome;  // One of its files has changed meanwhile.
  if (const std::string why = cache_->store(key->entry, outcome.product, inputs); !why.empty()) {
    const std::lock_guard lock(mutex_);
    record_.warnings.push_back("the cache does not keep all results: " + why);
  }
  return outcome;
}

bool Runner::run_node(std::size_t index) {
  if (shared_.cancelled) return false;
  const graph::Node& node = graph_.nodes[index];
  NodeRecord& entry = record_.nodes[index];
  const Clock::time_point begin = Clock::now();
  Outcome outcome;
  std::string reading;
  try {
    outcome = produce(index, start(index));
    if (!options_.settings.empty() && node.is_reader() && outcome.product.result)
      reading = Digest().add(*outcome.product.result).text();
  } catch (const std::exception& own) {
    outcome = {SL_FAILED, own.what()};
  }

  const std::lock_guard lock(mutex_);
  if (entry.state == State::failed) return false;  // It has been abandoned.
  const sl_status status = outcome.status;
  entry.seconds = seconds_since(begin);
  entry.state = status == SL_OK ? State::done : status == SL_CANCELLED ? State::cancelled : State::failed;
  entry.cached = outcome.cached;
  entry.read_more = outcome.read_more;
  entry.called = std::move(outcome.product.called);
  entry.reading = std::move(reading);
  if (entry.state == State::failed) note_failure(node, status, outcome.error);
  if (status == SL_OK && readers_[index] > 0) results_[index] = std::move(outcome.product.result);
  if (status == SL_OK && branches_.decide(index, entry.figures) && !finished_) settle(false);
  if (!finished_) observer_.finished(entry);
  return status == SL_OK;
}

void Runner::note_failure(const graph::Node& node, sl_status status, const std::string& message) {
  shared_.cancelled = true;
  if (record_.status == Status::done)
    record_.status = status == SL_REFUSED ? Status::refused : Status::failed;
  const graph::LineFault fault = graph::placed(message, node.values);
  if (!fault.place.file.empty()) return record_.errors.push_back(fault.place.text() + ": " + fault.message);
  const std::string& why = fault.message;
  // A refusal that starts with the user's file keeps the form "file:line: what is wrong".
  const std::vector<std::string> files = node.files_read();
  const bool placed = std::any_of(files.begin(), files.end(),
                                  [&](const std::string& file) { return why.starts_with(file + ":"); });
  record_.errors.push_back(status == SL_REFUSED && placed
                               ? why
                               : fmt::format("{}: node '{}' ({}) {}: {}", node.place.text(), node.id,
                                             node.schema->name,
                                             status == SL_REFUSED ? "refuses its input" : "failed", why));
}

void Runner::hear(std::size_t index, const sl_event& event) {
  const std::lock_guard lock(mutex_);
  if (misses_.takes(index, event)) return;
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

void Runner::abandon(const graph::Node* node, const std::string& why) {
  const std::lock_guard lock(mutex_);
  for (NodeRecord& entry : record_.nodes) {
    if (node != nullptr ? entry.node != node : entry.state != State::running) continue;
    entry.state = State::failed;
    note_failure(*entry.node, SL_FAILED, why);
  }
  if (record_.errors.empty()) record_.errors.push_back(why);
  if (record_.status == Status::done) record_.status = Status::failed;
  shared_.cancelled = true;
}

Record Runner::finish() {
  std::unique_lock lock(mutex_);
  settle(true);
  for (std::size_t i = 0; i < record_.nodes.size(); ++i) {
    NodeRecord& entry = record_.nodes[i];
    for (const std::string& text : misses_.deliver(i, branches_.fate(i) != Branches::Fate::set_aside, entry))
      observer_.heard(*entry.node, {SL_EVENT_MISSED, "", entry.missed.emplace_back(text).c_str(), 0});
  }
  finished_ = true;
  Record record = record_;
  lock.unlock();

  for (std::string& text : shared_.registry.take_warnings()) record.warnings.push_back(std::move(text));
  if (shared_.hurried) record.warnings.emplace_back("the time limit was reached, so searches stopped early");
  const auto misses = [](const NodeRecord& node) { return !node.missed.empty(); };
  if (record.status == Status::done && std::any_of(record.nodes.begin(), record.nodes.end(), misses))
    record.status = Status::missed;
  if (!options_.settings.empty() && is_finished(record.status))
    record.stamp = stamp_of(record, options_.settings, shared_.registry);
  record.seconds = seconds_since(start_);
  if (folder_) deliver(*folder_, record, options_.partial);
  return record;
}

}  // namespace seamline::runtime
