// The program, and all settings of its process: a run makes none.
#include <dlfcn.h>
#include <malloc.h>
#include <tbb/global_control.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "commands.h"
#include "console.h"
#include "crash.h"
#include "runtime/machine.h"
#include "runtime/solver.h"

using namespace seamline::host;
namespace runtime = seamline::runtime;
using runtime::Status;

namespace {

void prepare_process() {
  // OpenBLAS starts a pool of spinning threads when it is loaded. Threads come from --threads alone.
  setenv("OPENBLAS_NUM_THREADS", "1", 1);
  // Large blocks go back to the system when freed, and small ones are used again.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
  std::signal(SIGCHLD, SIG_DFL);  // If it came ignored, children would have no exit status.
  std::signal(SIGXFSZ, SIG_IGN);  // A file beyond its quota is an error like any other.
}

/// Speeds CHOLMOD up for the whole process. geometry/solve/cholmod/kernels.cpp says how, and why OpenBLAS
/// comes first. The solver also works without.
void load_kernels(const std::filesystem::path& folder) {
  constexpr int mode = RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE;
  if (dlopen("libopenblas.so.0", mode) != nullptr) dlopen((folder / "libseamline_kernels.so").c_str(), mode);
}

Status dispatch(const CommandLine& line, Workspace& workspace) {
  if (!line.help.empty()) return help(line, workspace);
  runtime::solver_setup() = {workspace.prefix() / "lib/seamline/support", load_kernels};
  // It lets --threads exceed the cores, and binds the arenas that plugins make themselves.
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism,
                                  line.options.threads > 0 ? line.options.threads : runtime::core_count());
  const std::map<std::string, Status (*)(const CommandLine&, Workspace&)> commands{
      {"run", run},           {job_command, job},
      {"batch", batch},       {"merge", merge},
      {"check", check},       {"list", list},
      {"describe", describe}, {"inspect", inspect},
      {"schema", schema},     {"new-plugin", new_plugin}};
  return commands.at(line.command)(line, workspace);
}

Status execute(const CommandLine& line) {
  const CrashTrap trap;
  const bool writes_files = line.command == "run" || line.command == "batch" || line.command == job_command;
  if (writes_files) std::signal(SIGPIPE, SIG_IGN);  // A closed pipe is no reason to lose a result.
  std::optional<Workspace> workspace;
  std::string error;
  Status status = Status::bad_request;
  try {
    status = dispatch(line, workspace.emplace(line.plugin_paths));
  } catch (const BadRequest& bad) {
    error = bad.what();
  } catch (const runtime::UnusableFolder& bad) {
    error = bad.what();
  }
  if (workspace) {
    for (const std::string& warning : workspace->registry().take_warnings()) print_warning(warning);
  }
  if (!error.empty()) print_error(error);
  // Except for a run, what is printed is the result.
  if (!writes_files && (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)) {
    throw std::runtime_error("cannot write to standard output");
  }
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    prepare_process();
    const auto parsed = parse_command_line({argv + 1, argv + argc});
    const auto* line = std::get_if<CommandLine>(&parsed);
    return static_cast<int>(line != nullptr ? execute(*line) : std::get<Status>(parsed));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "seamline: %s\n", error.what());
    return static_cast<int>(Status::failed);
  }
}
