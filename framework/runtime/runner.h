// Runs a checked graph: each node as soon as its inputs are there.
#pragma once

#include "runtime/branches.h"
#include "runtime/cache.h"
#include "runtime/misses.h"
#include "runtime/node_run.h"
#include "runtime/output_folder.h"
#include "runtime/record.h"
#include "runtime/registry.h"

namespace seamline::runtime {

/// Is told what happens, one call at a time, on any thread.
class Observer {
 public:
  virtual ~Observer() = default;
  virtual void started(const graph::Node& /*node*/) {}
  virtual void heard(const graph::Node& /*node*/, const sl_event& /*event*/) {}
  virtual void finished(const NodeRecord& /*record*/) {}
};

struct RunOptions {
  std::string folder;  ///< Empty: nothing is written, not even the report.
  std::string input;
  std::uint64_t seed = 0;
  unsigned threads = 0;   ///< 0: core_count().
  double time_limit = 0;  ///< Seconds. 0: none.
  std::string cache;      ///< A folder, or nothing.
  bool partial = false;   ///< The graph has lost nodes to --only.
  std::string settings;   ///< From settings_digest(), if the report is to get a stamp.
};

class Runner {
 public:
  /// Throws UnusableFolder.
  Runner(const graph::Graph& graph, Registry& registry, const RunOptions& options, Observer& observer);

  /// Returns when no node is running any more. The first failure cancels the rest.
  void run();
  /// Asks the nodes to stop. From any thread.
  void interrupt();
  /// Fails `node`, or, for null, all that are running, without waiting for them. From any thread.
  void abandon(const graph::Node* node, const std::string& why);
  /// Commits or discards the files, and writes the report. After interrupt() or abandon() it may be called
  /// while nodes still run. Call it once.
  Record finish();

 private:
  struct Outcome {
    sl_status status = SL_FAILED;
    std::string error;
    CacheEntry product;
    bool cached = false;
    bool read_more = false;
  };

  /// False if the nodes that follow must not run.
  bool run_node(std::size_t index);
  /// From the cache, or else by running the node.
  Outcome produce(std::size_t index, std::vector<SurfacePtr> inputs);
  void hear(std::size_t index, const sl_event& event);
  /// Tells the observer what an open branch has held back, or drops it, once its fate is known.
  void settle(bool at_end);
  /// Marks the node as running, and returns the results on its wires.
  std::vector<SurfacePtr> start(std::size_t index);
  void note_failure(const graph::Node& node, sl_status status, const std::string& message);

  const graph::Graph& graph_;
  Observer& observer_;
  RunOptions options_;
  std::optional<Cache> cache_;
  std::optional<OutputFolder> folder_;
  Shared shared_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();

  std::mutex mutex_;  // For all below, and the observer.
  Record record_;
  std::vector<SurfacePtr> results_;
  std::vector<std::size_t> readers_;  ///< Wires still to be served from each result.
  Branches branches_;
  Misses misses_;
  std::vector<bool> held_;  ///< Per node: it has warnings or misses that the observer has not heard.
  bool finished_ = false;
};

}  // namespace seamline::runtime
