// How processes share a folder, on one machine or several.
#pragma once

#include <chrono>
#include <filesystem>
#include <stdexcept>

namespace seamline::runtime {

/// Keeps other processes from theirs while it lives. It goes on without the lock where the file system has
/// none, or where another holds it beyond `patience`.
///
/// It locks a file that is open for writing, since NFS shares no other lock between machines. The file is
/// there only meanwhile. Removing it ends the turn.
class FolderLock {
 public:
  static constexpr const char* file_name = ".seamline-lock";

  FolderLock(const std::filesystem::path& folder, std::chrono::milliseconds patience);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  bool is_held() const { return file_ >= 0; }

 private:
  /// False if it is worth trying again.
  bool try_lock();

  std::filesystem::path path_;
  int file_ = -1;
};

/// what() starts with the flag that names the folder.
class UnusableFolder : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Creates the folder, or sweeps it. Throws UnusableFolder if it cannot be written to.
void prepare_folder(const char* flag, const std::filesystem::path& folder);

}  // namespace seamline::runtime
