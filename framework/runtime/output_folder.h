// Files that appear whole or not at all. Safe to use from several threads.
#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace seamline::runtime {

/// Files grow under hidden names beside their targets, and commit() renames them.
/// Failures are thrown as std::runtime_error, naming the file.
class OutputFolder {
 public:
  /// Creates the folder. The files in `inputs` are never replaced.
  OutputFolder(const std::string& path, std::vector<std::string> inputs);
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  /// `name` is relative and normal. Only one `writer` may add to a file.
  void append(const std::string& writer, const std::string& name, std::string_view bytes);
  /// Returns the names of the files that have appeared.
  std::vector<std::string> commit();
  /// The names of what lies in the same folder as the file `name`, sorted.
  std::vector<std::string> names_beside(const std::string& name) const;
  /// Removes what is not committed. From then on, only write_now() writes.
  void discard();
  void write_now(const std::string& name, std::string_view bytes);

 private:
  struct Pending {
    std::string writer;
    std::filesystem::path hidden;
  };

  std::filesystem::path create_hidden(const std::string& name);

  std::filesystem::path root_;
  std::vector<std::string> inputs_;
  std::mutex mutex_;
  std::map<std::string, Pending> pending_;
  bool closed_ = false;
  unsigned serial_ = 0;
};

}  // namespace seamline::runtime
