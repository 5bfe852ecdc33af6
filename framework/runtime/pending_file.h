// Files that appear whole or not at all. Failures are thrown as std::runtime_error, naming the file.
#pragma once

#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

namespace seamline::runtime {

/// It grows without a name, so that it vanishes however the process ends. Where the file system cannot do
/// that, or too many are open, it grows under a hidden name beside its target.
class PendingFile {
 public:
  explicit PendingFile(std::filesystem::path target);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  void append(std::string_view bytes);
  /// Removes its hidden name. It may be called while another thread appends.
  void abandon() const;

  /// Gives it its name.
  void publish();
  /// Gives the files their names, in order, and removes `obsolete`. All that needs room on the disk is done
  /// before the first earlier file is replaced, and killing this process does not stop it halfway.
  static void publish(std::span<PendingFile* const> files,
                      const std::vector<std::filesystem::path>& obsolete = {});

 private:
  /// Chooses its hidden name.
  void stage();

  std::filesystem::path target_;
  std::filesystem::path hidden_;  ///< Empty while it has no name.
  int nameless_ = -1;
};

void write_whole(const std::filesystem::path& target, std::string_view bytes);

/// Removes the pending files that killed runs have left there: those untouched for a day. A younger one may
/// belong to a run on another machine.
void sweep(const std::filesystem::path& folder);

std::runtime_error cannot_write(const std::filesystem::path& file, const std::string& why);

}  // namespace seamline::runtime
