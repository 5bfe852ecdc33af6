// The files of one run, which appear together when it has finished. Safe to use from several threads.
#pragma once

#include <map>
#include <mutex>
#include <set>

#include "runtime/digest.h"
#include "runtime/pending_file.h"
#include "runtime/shared_folder.h"

namespace seamline::runtime {

/// Names are relative and normal. Failures are thrown as std::runtime_error, naming the file.
class OutputFolder {
 public:
  struct Written {
    std::string writer;
    std::string checksum;
    std::uint64_t size = 0;
  };

  /// Creates the folder. The files that the graph reads are never replaced.
  OutputFolder(const std::string& path, const graph::Graph& graph);

  const std::filesystem::path& root() const { return root_; }
  void protect(const std::vector<std::string>& inputs);
  /// Why a run must not replace or remove this, or nothing.
  std::string protection(const std::string& name) const;
  /// The names of what lies in the same folder as the file `name`, sorted.
  std::vector<std::string> names_beside(const std::string& name) const;

  /// Only one `writer` may add to a file.
  void append(const std::string& writer, const std::string& name, std::string_view bytes);
  std::map<std::string, Written> written();
  /// Drops all that is written so far, and takes no more.
  void discard();
  /// Puts what is written in place, with the report last, and removes the files `stale`.
  void publish(std::string_view report, const std::vector<std::string>& stale);

 private:
  struct Pending {
    Pending(std::string by, std::filesystem::path target) : writer(std::move(by)), file(std::move(target)) {}

    std::string writer;
    std::mutex mutex;
    PendingFile file;
    Digest digest;
    std::uint64_t size = 0;
  };

  std::filesystem::path prepare(const std::string& name) const;

  std::filesystem::path root_;
  mutable std::mutex inputs_mutex_;
  std::set<std::string> inputs_;
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<Pending>> pending_;
  bool closed_ = false;
};

}  // namespace seamline::runtime
