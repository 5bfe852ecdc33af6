// The commands `batch` and `merge`.
#include <fmt/format.h>
#include <unistd.h>

#include <csignal>

#include "batch/pool.h"
#include "commands.h"
#include "console.h"
#include "runtime/digest.h"
#include "runtime/machine.h"
#include "runtime/stamp.h"

namespace seamline::host {
namespace {

namespace fs = std::filesystem;
using runtime::Status;

constexpr std::chrono::seconds summary_lock_patience(5);

/// Takes --timeout and --memory-limit out of the parameters, unless the graph has its own of those names.
void settle_limits(const graph::Schema& graph, CommandLine& line) {
  constexpr double hour = 3600;
  constexpr double time_to_finish = 10;
  line.limits = {line.options.time_limit > 0 ? 2 * line.options.time_limit + time_to_finish : hour,
                 runtime::memory_bytes() / 2};
  std::erase_if(line.request.parameters, [&](const auto& given) {
    const auto& [name, text] = given;
    if (graph.parameter(name) != nullptr) return false;
    if (name == "timeout") line.limits.seconds = seconds_in("--timeout", text);
    if (name == "memory-limit") line.limits.bytes = bytes_in("--memory-limit", text);
    return name == "timeout" || name == "memory-limit";
  });
}

void share_cores(std::size_t mesh_count, CommandLine& line) {
  const std::size_t cores = runtime::core_count();
  if (line.jobs == 0) line.jobs = cores / std::max(line.options.threads, 1U);
  line.jobs = std::max<std::size_t>(1, std::min(line.jobs, mesh_count));
  if (line.options.threads == 0) line.options.threads = std::max<std::size_t>(1, cores / line.jobs);
}

/// `graph` is that of the first input. It leaves out what may differ between machines: paths, limits and
/// threads.
std::string batch_digest(graph::Graph graph, const runtime::RunOptions& options,
                         const std::vector<BatchInput>& inputs) {
  graph.schema.name.clear();
  for (graph::Node& node : graph.nodes) {
    for (const graph::Parameter& parameter : node.schema->parameters) {
      std::string& text = node.values.at(parameter.name).text;
      if (text == inputs[0].mesh) text.clear();
      if (parameter.type == graph::Type::file) text = runtime::file_digest(text);
    }
  }
  runtime::Digest digest;
  digest.add(runtime::settings_digest(graph, options.seed, options.time_limit));
  for (const BatchInput& input : inputs) digest.add(input.folder);
  return digest.text();
}

/// Loading runs the plugins' code, which may hang as it may in any job.
graph::Graph load_in_time(const CommandLine& line, Workspace& workspace) {
  std::signal(SIGALRM, [](int) {
    constexpr std::string_view why =
        "seamline: the plugins were still loading, or checking the graph, at the --timeout\n";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, why.data(), why.size());
    _exit(static_cast<int>(Status::failed));
  });
  alarm(static_cast<unsigned>(line.limits.seconds) + 1);
  graph::Graph graph = workspace.load_graph(line.name, line.request, line.only);
  alarm(0);
  return graph;
}

/// Renews the summary of the whole batch from those of its shards. False if some of them are not here.
bool merge_shards(std::size_t count, const fs::path& folder) {
  std::vector<fs::path> files;
  for (std::size_t k = 1; k <= count; ++k) {
    files.push_back(folder / (summary_name(Shard{k, count}) + ".json"));
    if (std::error_code ignored; !fs::exists(files.back(), ignored)) return false;
  }
  const auto digests = [&] {
    std::string all = "digests ";
    for (const fs::path& file : files) all += runtime::file_digest(file);
    return all;
  };
  try {
    // Without locks, a shard that writes meanwhile could have its merge replaced by an older one.
    for (std::string merged, now; (now = digests()) != merged; merged = now)
      write_summary(merge_summaries(files), folder);
    return true;
  } catch (const BadRequest&) {
    return false;
  }
}

/// Writes a summary. For a shard it also renews that of the whole batch, which the last to end leaves
/// complete. Returns false if that takes shards which have not written theirs here. `at_start`, it then
/// removes the whole batch's, so that none of an earlier batch stands for the folders.
bool publish(const Summary& summary, const fs::path& folder, bool at_start = false) {
  const runtime::FolderLock turn(folder, summary_lock_patience);
  write_summary(summary, folder);
  if (!summary.shard || merge_shards(summary.shard->count, folder)) return true;
  if (at_start) {
    for (const char* extension : {".csv", ".json"}) fs::remove(folder / (summary_name({}) + extension));
  }
  return false;
}

std::string both_files(const std::optional<Shard>& shard) {
  return fmt::format("{0}.csv, {0}.json", summary_name(shard));
}

}  // namespace

Status batch(const CommandLine& given, Workspace& workspace) {
  CommandLine line = given;
  const fs::path folder = line.options.folder;
  settle_limits(workspace.graph_schema(line.name), line);
  const std::vector<BatchInput> inputs = find_inputs(line.paths, folder);
  line.request.input = inputs[0].mesh;
  const graph::Graph graph = load_in_time(line, workspace);
  for (const std::string& warning : workspace.registry().take_warnings()) print_warning(warning);
  if (!line.options.cache.empty()) {
    const runtime::Cache usable(line.options.cache, workspace.registry());  // Or else each job would fail.
  }
  runtime::prepare_folder("--output", folder);

  Summary summary{graph.schema.name, batch_digest(graph, line.options, inputs), line.shard};
  const Shard shard = line.shard.value_or(Shard());
  for (std::size_t i = shard.number - 1; i < inputs.size(); i += shard.count)
    summary.rows.push_back({i + 1, inputs[i]});
  share_cores(summary.rows.size(), line);
  publish(summary, folder, true);
  const std::size_t were_there = run_jobs(line, summary.rows);

  const bool merged = publish(summary, folder) && line.shard;
  if (summary.status() == Status::interrupted) print_error("interrupted; the same command goes on from here");
  if (!line.quiet) {
    print_line(
        fmt::format("{}{}\nWrote {}{} to {}", summary.tally(),
                    were_there > 0 ? fmt::format("; {} of them unchanged and not run again", were_there) : "",
                    both_files(line.shard), merged ? ", " + both_files({}) : "", folder.string()));
  }
  return summary.status();
}

Status merge(const CommandLine& line, Workspace& /*workspace*/) {
  std::vector<fs::path> files;
  for (const fs::path path : line.paths) {
    std::error_code ignored;
    std::set<fs::path> found;
    for (const auto& entry : fs::directory_iterator(path, ignored)) {
      if (is_shard_summary(entry.path())) found.insert(entry.path());
    }
    if (!fs::is_directory(path, ignored)) found.insert(path);
    if (found.empty()) throw BadRequest(path.string() + ": it holds no summary-K-of-N.json");
    files.insert(files.end(), found.begin(), found.end());
  }
  const Summary summary = merge_summaries(files);
  fs::path folder = line.options.folder;
  if (folder.empty()) folder = files[0].has_parent_path() ? files[0].parent_path() : ".";
  runtime::prepare_folder("--output", folder);
  publish(summary, folder);
  if (!line.quiet)
    print_line(fmt::format("{}\nWrote {} to {}", summary.tally(), both_files({}), folder.string()));
  return summary.status() == Status::interrupted ? Status::failed : summary.status();
}

}  // namespace seamline::host
