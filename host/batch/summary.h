// What has become of a batch's meshes, as JSON and as CSV.
#pragma once

#include <filesystem>

#include "batch/inputs.h"
#include "command_line.h"

namespace seamline::host {

struct Row {
  std::size_t number = 0;  ///< The mesh's position in the whole batch, from 1.
  BatchInput input;
  runtime::Status status = runtime::Status::interrupted;
  double seconds = 0;
  std::size_t warnings = 0;
  std::string message;
  std::map<std::string, double> measures;
};

struct Summary {
  std::string graph;
  std::string batch;  ///< A digest of what was asked for, which its shards have in common.
  std::optional<Shard> shard;
  std::vector<Row> rows;

  /// The batch's exit status.
  runtime::Status status() const;
  /// "198 done, 2 failed".
  std::string tally() const;
};

/// Without its extension.
std::string summary_name(const std::optional<Shard>& shard);
bool is_shard_summary(const std::filesystem::path& file);

/// Writes both files, whole or not at all. Throws std::runtime_error.
void write_summary(const Summary& summary, const std::filesystem::path& folder);

/// The summary of the whole batch, from the JSON files of all its shards. Throws BadRequest.
Summary merge_summaries(const std::vector<std::filesystem::path>& files);

}  // namespace seamline::host
