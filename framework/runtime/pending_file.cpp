#include "runtime/pending_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <utility>

namespace seamline::runtime {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view hidden_start = ".seamline-";
constexpr std::string_view hidden_end = ".part";

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

/// Calls make(name), which returns -1 and sets errno if it fails, until it meets a name that is free.
template <class Make>
fs::path make_hidden(const fs::path& target, const Make& make) {
  static std::atomic<unsigned> serial;
  while (true) {
    fs::path name =
        folder_of(target) / fmt::format("{}{}-{}{}", hidden_start, getpid(), serial++, hidden_end);
    if (make(name.c_str()) != -1) return name;
    if (errno != EEXIST) throw cannot_write(target, std::strerror(errno));
  }
}

/// -1 if there is none to be had. Half of the process's descriptors stay free.
int open_nameless(const fs::path& folder) {
  const int file = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  rlimit limit{};
  if (file < 0 || (getrlimit(RLIMIT_NOFILE, &limit) == 0 && static_cast<rlim_t>(file) < limit.rlim_cur / 2))
    return file;
  close(file);
  return -1;
}

/// 0, or the reason why not.
int write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    if (written < 0 && errno != EINTR) return errno;
  }
  return 0;
}

/// Returns steps(), which may only call the kernel. They run in a process that no signal to this one or its
/// group reaches, or here if there is no such process to be had.
template <class Steps>
int undisturbed(const Steps& steps) {
  const pid_t child = fork();
  if (child < 0) return steps();
  if (child == 0) {
    setsid();
    _exit(steps());
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return WIFEXITED(status) ? WEXITSTATUS(status) : EINTR;
}

}  // namespace

std::runtime_error cannot_write(const fs::path& file, const std::string& why) {
  return std::runtime_error(fmt::format("cannot write {}: {}", file.string(), why));
}

PendingFile::PendingFile(fs::path target)
    : target_(std::move(target)), nameless_(open_nameless(folder_of(target_))) {
  if (nameless_ >= 0) return;
  hidden_ = make_hidden(target_, [](const char* name) {
    const int file = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return file < 0 ? file : close(file);
  });
}

PendingFile::~PendingFile() {
  abandon();
  if (nameless_ >= 0) close(nameless_);
}

void PendingFile::abandon() const {
  if (!hidden_.empty()) unlink(hidden_.c_str());
}

void PendingFile::append(std::string_view bytes) {
  const int file =
      nameless_ >= 0 ? nameless_ : open(hidden_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOFOLLOW);
  int failure = file < 0 ? errno : write_all(file, bytes);
  if (file >= 0 && file != nameless_ && close(file) != 0 && failure == 0) failure = errno;
  if (failure != 0) throw cannot_write(target_, std::strerror(failure));
}

void PendingFile::stage() {
  if (std::error_code ignored; fs::is_directory(target_, ignored))
    throw cannot_write(target_, "it is a folder");
  if (nameless_ < 0) return;
  hidden_ = make_hidden(target_, [](const char* name) {
    if (struct stat there{}; lstat(name, &there) != 0) return 0;
    errno = EEXIST;
    return -1;
  });
}

void PendingFile::publish(std::span<PendingFile* const> files, const std::vector<fs::path>& obsolete) {
  std::vector<std::pair<std::string, const char*>> links;
  for (PendingFile* file : files) {
    file->stage();
    if (file->nameless_ >= 0)
      links.emplace_back(fmt::format("/proc/self/fd/{}", file->nameless_), file->hidden_.c_str());
  }
  const auto steps = [&] {
    for (const auto& [nameless, name] : links) {
      if (linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) != 0) return errno;
    }
    for (const PendingFile* file : files) {
      if (rename(file->hidden_.c_str(), file->target_.c_str()) != 0) return errno;
    }
    for (const fs::path& file : obsolete) unlink(file.c_str());
    return 0;
  };
  const int failure = files.size() + obsolete.size() > 1 ? undisturbed(steps) : steps();
  if (failure != 0 && !files.empty()) {
    const auto is_left = [](const PendingFile* file) { return access(file->hidden_.c_str(), F_OK) == 0; };
    const auto left = std::ranges::find_if(files, is_left);
    throw cannot_write((left != files.end() ? *left : files[0])->target_, std::strerror(failure));
  }
  for (PendingFile* file : files) {
    file->hidden_.clear();
    if (file->nameless_ >= 0) close(std::exchange(file->nameless_, -1));
  }
}

void PendingFile::publish() {
  PendingFile* const self = this;
  publish({&self, 1});
}

void write_whole(const fs::path& target, std::string_view bytes) {
  PendingFile file(target);
  file.append(bytes);
  file.publish();
}

void sweep(const fs::path& folder) {
  const auto yesterday = fs::file_time_type::clock::now() - std::chrono::hours(24);
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    const std::size_t digits_end = name.find_first_not_of("0123456789-", hidden_start.size());
    const bool is_pending = name.starts_with(hidden_start) && name.ends_with(hidden_end) &&
                            digits_end + hidden_end.size() == name.size();
    if (std::error_code gone; is_pending && entry->last_write_time(gone) < yesterday && !gone)
      unlink(entry->path().c_str());
  }
}

}  // namespace seamline::runtime
