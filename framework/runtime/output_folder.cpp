#include "runtime/output_folder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace seamline::runtime {
namespace {

namespace fs = std::filesystem;

std::runtime_error cannot_write(const fs::path& file, const std::string& why) {
  return std::runtime_error(fmt::format("cannot write {}: {}", file.string(), why));
}

void append_to(const fs::path& hidden, std::string_view bytes, const fs::path& shown) {
  const int file = open(hidden.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOFOLLOW);
  if (file < 0) throw cannot_write(shown, std::strerror(errno));
  int failure = 0;
  while (!bytes.empty() && failure == 0) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    if (written < 0 && errno != EINTR) failure = errno;
  }
  if (close(file) != 0 && failure == 0) failure = errno;
  if (failure != 0) throw cannot_write(shown, std::strerror(failure));
}

void move_into_place(const fs::path& hidden, const fs::path& target) {
  if (rename(hidden.c_str(), target.c_str()) != 0) throw cannot_write(target, std::strerror(errno));
}

}  // namespace

OutputFolder::OutputFolder(const std::string& path, std::vector<std::string> inputs)
    : root_(path), inputs_(std::move(inputs)) {
  std::error_code error;
  fs::create_directories(root_, error);
  if (!error && access(root_.c_str(), W_OK | X_OK) != 0) error.assign(errno, std::generic_category());
  if (error)
    throw std::runtime_error(fmt::format("cannot write to the folder '{}': {}", path, error.message()));
}

OutputFolder::~OutputFolder() { discard(); }

fs::path OutputFolder::create_hidden(const std::string& name) {
  const fs::path target = root_ / name;
  std::error_code error;
  const fs::path below =
      fs::weakly_canonical(target.parent_path(), error).lexically_relative(fs::canonical(root_, error));
  if (below.empty() || *below.begin() == "..")
    throw cannot_write(target, "a link leads out of the output folder");
  if (fs::is_directory(target, error)) throw cannot_write(target, "it is a folder");
  for (const std::string& input : inputs_) {
    if (fs::equivalent(input, target, error))
      throw cannot_write(target, "it is an input of this run; choose another folder with -o");
  }
  fs::create_directories(target.parent_path(), error);
  while (true) {
    fs::path hidden = target.parent_path() / fmt::format(".seamline-{}-{}.part", getpid(), serial_++);
    const int file = open(hidden.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0) {
      close(file);
      return hidden;
    }
    if (errno != EEXIST) throw cannot_write(target, std::strerror(errno));
  }
}

void OutputFolder::append(const std::string& writer, const std::string& name, std::string_view bytes) {
  fs::path hidden;
  {
    const std::lock_guard lock(mutex_);
    if (closed_) throw cannot_write(root_ / name, "the run has ended");
    if (!pending_.contains(name)) pending_.emplace(name, Pending{writer, create_hidden(name)});
    const Pending& pending = pending_.at(name);
    if (pending.writer != writer)
      throw cannot_write(root_ / name, fmt::format("node '{}' writes it too", pending.writer));
    hidden = pending.hidden;
  }
  append_to(hidden, bytes, root_ / name);
}

std::vector<std::string> OutputFolder::commit() {
  const std::lock_guard lock(mutex_);
  for (const auto& [name, pending] : pending_) {  // All or none, as far as that can be foreseen.
    std::error_code ignored;
    if (fs::is_directory(root_ / name, ignored)) throw cannot_write(root_ / name, "it is a folder");
  }
  std::vector<std::string> names;
  for (auto entry = pending_.begin(); entry != pending_.end(); entry = pending_.erase(entry)) {
    move_into_place(entry->second.hidden, root_ / entry->first);
    names.push_back(entry->first);
  }
  return names;
}

std::vector<std::string> OutputFolder::names_beside(const std::string& name) const {
  const fs::path folder = fs::path(name).parent_path();
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(root_ / folder, error), end; entry != end; entry.increment(error))
    names.push_back((folder / entry->path().filename()).string());
  std::sort(names.begin(), names.end());
  return names;
}

void OutputFolder::discard() {
  const std::lock_guard lock(mutex_);
  for (const auto& [name, pending] : pending_) unlink(pending.hidden.c_str());
  pending_.clear();
  closed_ = true;
}

void OutputFolder::write_now(const std::string& name, std::string_view bytes) {
  const std::lock_guard lock(mutex_);
  const fs::path hidden = create_hidden(name);
  try {
    append_to(hidden, bytes, root_ / name);
    move_into_place(hidden, root_ / name);
  } catch (...) {
    unlink(hidden.c_str());
    throw;
  }
}

}  // namespace seamline::runtime
