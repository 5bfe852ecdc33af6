#include "batch/pool.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>
#include <list>

#include <seamline/geometry/base/text.hpp>
#include "batch/child.h"
#include "commands.h"
#include "console.h"
#include "runtime/report.h"
#include "runtime/stored_report.h"
#include "watch.h"

namespace seamline::host {
namespace {

namespace fs = std::filesystem;
using runtime::Status;

/// A job keeps to its limits and answers Ctrl-C by itself. One that is this many seconds late is killed.
constexpr double late_at_timeout = 3;
constexpr double late_at_interrupt = 0.75;

volatile std::sig_atomic_t interrupted = 0;

/// Changes when the report is replaced.
std::tuple<ino_t, time_t, long> report_identity(const fs::path& folder) {
  struct stat status {};
  stat((folder / graph::report_file).c_str(), &status);
  return {status.st_ino, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
}

/// File names and plugins' messages must not steer the terminal.
std::string printable(std::string text) {
  for (char& c : text) c = static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  return text;
}

struct Job {
  Job(Row& own, const CommandLine& line)
      : row(own),
        folder(line.options.folder),
        earlier(report_identity(folder)),
        child(job_words(line)),
        deadline(line.limits.seconds + late_at_timeout) {}

  Row& row;
  fs::path folder;
  std::tuple<ino_t, time_t, long> earlier;
  Child child;
  double deadline;  ///< Seconds after its start at which the child is killed.
};

std::string why_no_report(const Job& job, int ending) {
  if (job.child.seconds() > job.deadline) return "it was killed, since it did not stop at the --timeout";
  if (WIFSIGNALED(ending)) {
    return fmt::format("it was ended by signal {} ({}){}", WTERMSIG(ending), strsignal(WTERMSIG(ending)),
                       WTERMSIG(ending) == SIGKILL ? ", perhaps for lack of memory" : "");
  }
  const std::string_view printed = trimmed(job.child.printed());
  return WEXITSTATUS(ending) != 0 && !printed.empty()
             ? std::string(printed)
             : fmt::format("it ended with status {}, and wrote no report", WEXITSTATUS(ending));
}

/// Returns whether the result was there already.
bool fill_row(const Job& job, int ending) {
  Row& row = job.row;
  const bool was_there = WIFEXITED(ending) && WEXITSTATUS(ending) == static_cast<int>(unchanged);
  const auto report = was_there || report_identity(job.folder) != job.earlier
                          ? runtime::read_report(job.folder)
                          : std::nullopt;
  if (report && report->status != Status::interrupted) {
    row.status = report->status;
    row.seconds = report->seconds;
    row.warnings = report->warnings.size();
    row.message = join(is_finished(row.status) ? report->missed : report->errors, "; ");
    if (is_finished(row.status)) row.measures = report->measures;
  } else if (interrupted == 0) {
    row.status = Status::failed;
    row.seconds = job.child.seconds();
    row.message = report ? "it was interrupted" : why_no_report(job, ending);
  }
  return was_there && report;
}

class Pool {
 public:
  Pool(const CommandLine& line, std::vector<Row>& rows) : line_(line), rows_(rows) {}

  std::size_t run() {
    on_interrupt([](int) { interrupted = 1; });
    for (std::size_t next = 0; !jobs_.empty() || (next < rows_.size() && interrupted == 0);) {
      while (next < rows_.size() && jobs_.size() < line_.jobs && interrupted == 0) start(rows_[next++]);
      draw();
      std::vector<const Child*> children;
      for (const Job& job : jobs_) children.push_back(&job.child);
      Child::wait_for(children);
      if (interrupted != 0 && !stopping_) stop();
      jobs_.remove_if([&](Job& job) { return has_ended(job); });
    }
    bar_.clear();
    return unchanged_;
  }

 private:
  void start(Row& row) {
    line_.request.input = row.input.mesh;
    line_.options.folder = root_ / row.input.folder;
    try {
      jobs_.emplace_back(row, line_);
    } catch (const std::system_error& error) {
      row.status = Status::failed;
      row.message = error.what();
      tell(row, false);
    }
  }

  void stop() {
    stopping_ = true;
    for (Job& job : jobs_) {
      job.child.signal(SIGTERM);
      job.deadline = job.child.seconds() + late_at_interrupt;
    }
  }

  bool has_ended(Job& job) {
    const std::optional<int> ending = job.child.check();
    if (!ending && job.child.seconds() > job.deadline) job.child.signal(SIGKILL);
    if (!ending) return false;
    const bool was_there = fill_row(job, *ending);
    unchanged_ += was_there ? 1 : 0;
    if (job.row.status != Status::interrupted) tell(job.row, was_there);
    return true;
  }

  void tell(const Row& row, bool was_there) {
    ++ended_;
    if (row.status == Status::done && (line_.quiet || bar_.is_on_terminal())) return;
    std::string_view message = row.message;
    if (message.starts_with(row.input.mesh + ": ")) message.remove_prefix(row.input.mesh.size() + 2);
    bar_.clear();
    print_error(printable(fmt::format(
        "[{}/{}] {}: {}{}{}{}", ended_, rows_.size(), row.input.mesh, runtime::outcome_of(row.status),
        was_there ? " earlier, and unchanged" : fmt::format(" after {:.2f} s", row.seconds),
        row.warnings > 0 ? ", with " + counted(row.warnings, "warning") : "",
        message.empty() ? "" : ": " + std::string(message))));
  }

  void draw() {
    if (line_.quiet) return;
    std::string caption = fmt::format(" {}/{}", ended_, rows_.size());
    for (const Job& job : jobs_) caption += " " + printable(job.row.input.folder);
    if (caption != caption_)
      bar_.draw(static_cast<double>(ended_) / static_cast<double>(rows_.size()), caption);
    caption_ = caption;
  }

  CommandLine line_;  ///< That of the latest job.
  fs::path root_ = line_.options.folder;
  std::vector<Row>& rows_;
  std::list<Job> jobs_;
  std::size_t ended_ = 0;
  std::size_t unchanged_ = 0;
  bool stopping_ = false;
  Bar bar_;
  std::string caption_;
};

}  // namespace

std::size_t run_jobs(const CommandLine& line, std::vector<Row>& rows) { return Pool(line, rows).run(); }

}  // namespace seamline::host
