// What the user sees of a run.
#pragma once

#include "runtime/runner.h"

namespace seamline::host {

void print_error(const std::string& lines);
void print_warning(const std::string& text);
/// On standard output. A failure is passed over.
void print_line(const std::string& text);

/// A bar on standard error, if that is a terminal.
class Bar {
 public:
  Bar();

  bool is_on_terminal() const { return terminal_; }
  void draw(double share, const std::string& caption);
  /// Call it before printing anything else.
  void clear();

 private:
  bool terminal_;
  bool shown_ = false;
};

/// Shows progress on standard error: as a bar on a terminal, and as plain lines elsewhere.
class Console final : public runtime::Observer {
 public:
  Console(std::size_t node_count, bool quiet);

  void started(const graph::Node& node) override;
  void heard(const graph::Node& node, const sl_event& event) override;
  void finished(const runtime::NodeRecord& record) override;

  /// Prints the errors, and then, on standard output, the summary.
  void conclude(const runtime::Record& record, const std::string& folder);

 private:
  void draw_bar();

  std::size_t node_count_;
  bool quiet_;
  Bar bar_;
  std::size_t finished_ = 0;
  std::map<std::string, double> running_;  ///< The share that each running node has done.
  std::chrono::steady_clock::time_point last_shown_ = std::chrono::steady_clock::now();
};

}  // namespace seamline::host
