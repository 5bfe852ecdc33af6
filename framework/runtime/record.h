// What a run leaves behind besides its files.
#pragma once

#include <filesystem>

#include "runtime/builds.h"

namespace seamline::runtime {

/// The values are exit statuses.
enum class Status { done = 0, failed = 1, bad_request = 2, refused = 3, missed = 4, interrupted = 130 };

/// Whether a run with this status has written its result.
inline bool is_finished(Status status) { return status == Status::done || status == Status::missed; }

/// A file that some run has put in the output folder.
struct OwnedFile {
  std::string checksum;
  bool sheet = false;  ///< Its node writes a series of files.
  /// Where the report starts, if it ends in that. The checksum then stops there, before the timings.
  std::uint64_t report_at = 0;

  /// Whether it is there, unchanged as far as can be told.
  bool is_at(const std::filesystem::path& path) const;
};

using OwnedFiles = std::map<std::string, OwnedFile>;

/// All that a result depends on.
struct Stamp {
  std::string settings;
  std::string readings;
  Builds builds;
};

struct NodeRecord {
  enum class State { waiting, running, done, failed, cancelled };

  const graph::Node* node = nullptr;
  State state = State::waiting;
  double seconds = 0;
  bool cached = false;
  std::set<std::string> called;  ///< The node types that it ran.
  bool read_more = false;        ///< It read files that its parameters do not name.
  std::string reading;           ///< For the stamp: the digest of a reader's result.
  std::map<std::string, double> figures;
  std::map<std::string, double> measures;
  std::map<std::string, std::string> details;  ///< JSON
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  std::vector<std::string> missed;
};

struct Record {
  Status status = Status::done;
  std::string graph;
  std::string input;
  std::uint64_t seed = 0;
  double seconds = 0;
  std::vector<NodeRecord> nodes;
  std::vector<std::string> warnings;  ///< The host's own.
  std::vector<std::string> errors;
  std::vector<std::string> files;
  OwnedFiles owned;  ///< These, and what is left of earlier runs.
  std::optional<Stamp> stamp;

  /// Where nodes give the same measure, the later one in the graph counts.
  std::map<std::string, double> measures() const {
    std::map<std::string, double> all;
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node)
      all.insert(node->measures.begin(), node->measures.end());
    return all;
  }
};

}  // namespace seamline::runtime
