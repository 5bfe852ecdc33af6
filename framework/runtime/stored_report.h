// A report.json that lies in a folder.
#pragma once

#include "runtime/record.h"

namespace seamline::runtime {

struct StoredReport {
  Status status = Status::failed;
  double seconds = 0;
  std::vector<std::string> errors;
  std::vector<std::string> missed;
  std::vector<std::string> warnings;
  std::vector<std::string> files;
  std::map<std::string, double> measures;
  OwnedFiles owned;  ///< Their names stay below the folder.
  std::optional<Stamp> stamp;
};

/// Null if there is none, or it is no report.
std::optional<StoredReport> read_report(const std::filesystem::path& folder);

}  // namespace seamline::runtime
