#include "graph/graph_files.h"

#include <fmt/format.h>

#include <filesystem>

#include "base/words.h"
#include "graph/value.h"

namespace seamline::graph {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_depth = 32;

}  // namespace

const Document* GraphFiles::open(const std::string& file) {
  const auto [entry, fresh] = documents_.try_emplace(file);
  if (fresh) entry->second = read_document(file, problems_);
  return entry->second ? &*entry->second : nullptr;
}

const Document* GraphFiles::find(const std::string& name, const std::string& folder) {
  fs::path file = resolved(name, folder);
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored)) {
    // A shipped graph by its name, or one of the parts that a copy of a shipped graph has left behind.
    const fs::path shipped = fs::path(shipped_folder_) /
                             (name.starts_with("parts/") && name.ends_with(".xml") ? name : name + ".xml");
    if (!fs::is_regular_file(shipped, ignored)) {
      std::vector<std::string> near;
      for (const auto& entry :
           fs::directory_iterator(file.has_parent_path() ? file.parent_path() : ".", ignored)) {
        if (entry.path().extension() == ".xml") near.push_back(entry.path().filename().string());
      }
      std::sort(near.begin(), near.end());
      throw BadValue(fmt::format("there is no graph '{}'{}", file.string(),
                                 did_you_mean(file.filename().string(), near)));
    }
    file = shipped;
  }
  for (auto outer = entered_.begin(); outer != entered_.end(); ++outer) {
    if (!fs::equivalent(*outer, file, ignored)) continue;
    throw BadValue(fmt::format("include cycle: {} -> {}", join({outer, entered_.end()}, " -> "), *outer));
  }
  if (entered_.size() > max_depth)
    throw BadValue(fmt::format("graphs are nested more than {} deep", max_depth));
  return open(file.string());
}

}  // namespace seamline::graph
