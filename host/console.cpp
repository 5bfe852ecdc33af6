#include "console.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>

#include <seamline/geometry/base/text.hpp>

namespace seamline::host {
namespace {

using namespace std::chrono_literals;
using runtime::Status;

/// Never throws: a closed pipe is no reason to lose a result.
void put(std::FILE* stream, const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stream);
  std::fflush(stream);
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string headline(const std::map<std::string, double>& measures) {
  std::vector<std::string> parts;
  const auto count = [&](const char* key, const char* one, const char* many) {
    if (measures.contains(key))
      parts.push_back(counted(static_cast<std::size_t>(measures.at(key)), one, many));
  };
  count("faces", "face", "faces");
  count("pieces", "piece", "pieces");
  count("flipped", "flipped", "flipped");
  count("overlapping", "overlapping", "overlapping");
  if (measures.contains("strain_mean_pct") && measures.contains("strain_max_pct")) {
    parts.push_back(fmt::format("strain {:.1f}% on average, {:.1f}% at most", measures.at("strain_mean_pct"),
                                measures.at("strain_max_pct")));
  }
  return parts.empty() ? "" : ": " + join(parts, ", ");
}

}  // namespace

void print_error(const std::string& lines) { put(stderr, lines + "\n"); }
void print_warning(const std::string& text) { put(stderr, "warning: " + text + "\n"); }
void print_line(const std::string& text) { put(stdout, text + "\n"); }

Bar::Bar() {
  const char* term = std::getenv("TERM");
  terminal_ = isatty(STDERR_FILENO) != 0 && (term == nullptr || std::string_view(term) != "dumb");
}

void Bar::draw(double share, const std::string& caption) {
  if (!terminal_) return;
  constexpr std::size_t width = 24;
  const std::string line =
      fmt::format("[{:<{}}] {:3.0f}%{}", std::string(static_cast<std::size_t>(share * width), '#'), width,
                  100 * share, caption);
  put(stderr, "\r" + line.substr(0, terminal_width() - 1) + "\x1B[K");
  shown_ = true;
}

void Bar::clear() {
  if (shown_) put(stderr, "\r\x1B[K");
  shown_ = false;
}

Console::Console(std::size_t node_count, bool quiet) : node_count_(node_count), quiet_(quiet) {}

void Console::draw_bar() {
  if (quiet_) return;
  auto done = static_cast<double>(finished_);
  std::string names;
  for (const auto& [id, share] : running_) {
    done += share;
    names += " " + id;
  }
  bar_.draw(done / static_cast<double>(node_count_), names);
}

void Console::started(const graph::Node& node) {
  running_[node.id] = 0;
  draw_bar();
}

void Console::heard(const graph::Node& node, const sl_event& event) {
  if (event.kind == SL_EVENT_PROGRESS) {
    const double share = running_[node.id] = event.number > 0 ? std::min(event.number, 1.0) : 0;
    const auto now = std::chrono::steady_clock::now();
    if (quiet_ || now - last_shown_ < (bar_.is_on_terminal() ? 100ms : 2000ms)) return;
    last_shown_ = now;
    if (!bar_.is_on_terminal()) put(stderr, fmt::format("{}: {:.0f}%\n", node.id, 100 * share));
  } else if (event.kind == SL_EVENT_WARNING || event.kind == SL_EVENT_MISSED ||
             (event.kind == SL_EVENT_NOTE && !quiet_)) {
    bar_.clear();
    const char* label = event.kind == SL_EVENT_WARNING  ? "warning"
                        : event.kind == SL_EVENT_MISSED ? "not met"
                                                        : "note";
    put(stderr, fmt::format("{}: {}: {}\n", label, node.id, event.text));
  } else {
    return;
  }
  draw_bar();
}

void Console::finished(const runtime::NodeRecord& record) {
  running_.erase(record.node->id);
  if (record.state != runtime::NodeRecord::State::done) return;
  ++finished_;
  draw_bar();
  if (quiet_ || bar_.is_on_terminal()) return;
  put(stderr,
      fmt::format("[{}/{}] {} ({}) {:.3f} s{}\n", finished_, node_count_, record.node->id,
                  record.node->schema->name, record.seconds, record.cached ? ", from the cache" : ""));
}

void Console::conclude(const runtime::Record& record, const std::string& folder) {
  bar_.clear();
  for (const std::string& warning : record.warnings) print_warning(warning);
  for (const std::string& error : record.errors) print_error(error);
  if (record.status == Status::interrupted) print_error("interrupted; no result was written");
  if (quiet_ || !is_finished(record.status)) return;
  std::vector<std::string> files = record.files;
  files.emplace_back(graph::report_file);
  put(stdout,
      fmt::format("{} in {:.2f} s{}\nWrote {} to {}\n",
                  record.status == Status::done ? "Done" : "Finished, with a limit or promise not met,",
                  record.seconds, headline(record.measures()),
                  files.size() > 8 ? counted(files.size(), "file") : join(files, ", "), folder));
}

}  // namespace seamline::host
