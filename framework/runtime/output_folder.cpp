#include "runtime/output_folder.h"

#include <fmt/format.h>

#include <algorithm>

namespace seamline::runtime {

namespace fs = std::filesystem;

OutputFolder::OutputFolder(const std::string& path, const graph::Graph& graph) : root_(path) {
  prepare_folder("--output", root_);
  for (const graph::Node& node : graph.nodes) {
    protect({node.place.file});
    protect(node.files_read());
    for (const fs::path file : node.files()) {
      if (file.has_parent_path()) sweep(root_ / file.parent_path());
    }
  }
}

void OutputFolder::protect(const std::vector<std::string>& inputs) {
  const std::lock_guard lock(inputs_mutex_);
  inputs_.insert(inputs.begin(), inputs.end());
}

std::string OutputFolder::protection(const std::string& name) const {
  const fs::path target = root_ / name;
  std::error_code error;
  const fs::path below =
      fs::weakly_canonical(target.parent_path(), error).lexically_relative(fs::canonical(root_, error));
  if (below.empty() || *below.begin() == "..") return "a link leads out of the output folder";
  if (name == FolderLock::file_name) return "that is the name of the folder's lock";
  if (fs::is_directory(target, error)) return "it is a folder";
  if (!fs::exists(target, error)) return "";
  const std::lock_guard lock(inputs_mutex_);
  for (const std::string& input : inputs_) {
    if (fs::equivalent(input, target, error))
      return "it is an input of this run; choose another folder with -o";
  }
  return "";
}

fs::path OutputFolder::prepare(const std::string& name) const {
  fs::path target = root_ / name;
  if (const std::string why = protection(name); !why.empty()) throw cannot_write(target, why);
  std::error_code ignored;
  fs::create_directories(target.parent_path(), ignored);
  return target;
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

void OutputFolder::append(const std::string& writer, const std::string& name, std::string_view bytes) {
  std::shared_ptr<Pending> pending;
  {
    const std::lock_guard lock(mutex_);
    if (closed_) throw cannot_write(root_ / name, "the run has ended");
    if (!pending_.contains(name)) pending_.emplace(name, std::make_shared<Pending>(writer, prepare(name)));
    pending = pending_.at(name);
  }
  if (pending->writer != writer)
    throw cannot_write(root_ / name, fmt::format("node '{}' writes it too", pending->writer));
  const std::lock_guard lock(pending->mutex);
  pending->file.append(bytes);
  pending->digest.append(bytes);
  pending->size += bytes.size();
}

std::map<std::string, OutputFolder::Written> OutputFolder::written() {
  const std::lock_guard lock(mutex_);
  std::map<std::string, Written> all;
  for (const auto& [name, pending] : pending_)
    all[name] = {pending->writer, pending->digest.text(), pending->size};
  return all;
}

void OutputFolder::discard() {
  const std::lock_guard lock(mutex_);
  for (const auto& [name, pending] : pending_) pending->file.abandon();
  pending_.clear();
  closed_ = true;
}

void OutputFolder::publish(std::string_view report, const std::vector<std::string>& stale) {
  const std::lock_guard lock(mutex_);
  closed_ = true;
  PendingFile last(prepare(graph::report_file));
  last.append(report);
  std::vector<PendingFile*> files;
  for (const auto& [name, pending] : pending_) {
    prepare(name);  // A reader may have come to it since.
    files.push_back(&pending->file);
  }
  files.push_back(&last);
  std::vector<fs::path> obsolete;
  for (const std::string& name : stale) obsolete.push_back(root_ / name);
  PendingFile::publish(files, obsolete);
  pending_.clear();
}

}  // namespace seamline::runtime
