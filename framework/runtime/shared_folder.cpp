#include "runtime/shared_folder.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <thread>

#include "runtime/pending_file.h"

namespace seamline::runtime {
namespace {

namespace fs = std::filesystem;

constexpr int lock_file_mode = O_RDWR | O_CLOEXEC | O_NOFOLLOW;

/// Whether `path` still leads to the open `file`. It opens the path, as NFS may answer stat() from its cache.
bool leads_to(const fs::path& path, int file) {
  const int named = open(path.c_str(), lock_file_mode);
  if (named < 0) return false;
  struct stat first {};
  struct stat second {};
  const bool same = fstat(named, &first) == 0 && fstat(file, &second) == 0 && first.st_ino == second.st_ino;
  close(named);
  return same;
}

}  // namespace

FolderLock::FolderLock(const fs::path& folder, std::chrono::milliseconds patience)
    : path_(folder / file_name) {
  const auto end = std::chrono::steady_clock::now() + patience;
  while (!try_lock() && std::chrono::steady_clock::now() < end)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

bool FolderLock::try_lock() {
  const int file = open(path_.c_str(), lock_file_mode | O_CREAT, 0666);
  if (file < 0) return errno != EACCES && errno != ESTALE;  // Another user has it, or has just removed it.
  // Where there are no locks, the file is ours all the same, so that it gets removed.
  const bool is_taken = flock(file, LOCK_EX | LOCK_NB) != 0 && (errno == EWOULDBLOCK || errno == ESTALE);
  if (is_taken || !leads_to(path_, file)) {
    close(file);
    return false;
  }
  file_ = file;
  return true;
}

FolderLock::~FolderLock() {
  if (!is_held()) return;
  if (leads_to(path_, file_)) unlink(path_.c_str());
  close(file_);
}

void prepare_folder(const char* flag, const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK | X_OK) != 0) error.assign(errno, std::generic_category());
  if (error)
    throw UnusableFolder(
        fmt::format("{}: cannot write to the folder '{}': {}", flag, folder.string(), error.message()));
  sweep(folder);
}

}  // namespace seamline::runtime
