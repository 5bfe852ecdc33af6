#pragma once

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

namespace seamline::graph {

/// A line of a file, or, with line 0, a whole file or a flag.
struct Place {
  std::string file;
  int line = 0;

  std::string text() const { return line > 0 ? file + ":" + std::to_string(line) : file; }
};

/// Collects what is wrong, so that the user sees all of it at once.
class Problems {
 public:
  void add(const Place& place, const std::string& message) {
    all_.emplace_back(place.file, place.line, message);
  }
  bool empty() const { return all_.empty(); }
  std::size_t size() const { return all_.size(); }

  /// "file:line: what is wrong", each once, by file and line.
  std::vector<std::string> lines() const {
    auto sorted = all_;
    std::sort(sorted.begin(), sorted.end());
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
    std::vector<std::string> result;
    result.reserve(sorted.size());
    for (const auto& [file, line, message] : sorted)
      result.push_back(Place{file, line}.text() + ": " + message);
    return result;
  }

 private:
  std::vector<std::tuple<std::string, int, std::string>> all_;
};

}  // namespace seamline::graph
