// Nodes' results on disk, by all that they depend on. Threads and processes may share a folder.
#pragma once

#include <atomic>
#include <filesystem>

#include "runtime/builds.h"
#include "runtime/surface.h"

namespace seamline::runtime {

/// What a node has told the host.
struct Said {
  std::uint32_t kind = 0;
  std::string name;
  std::string text;
  double number = 0;
};

struct CacheEntry {
  SurfacePtr result;  ///< May be null.
  std::vector<Said> said;
  std::set<std::string> called;  ///< The node types that it ran.
};

struct CacheKey {
  std::string entry;
  std::string node;  ///< The digest of the node alone, which changes with the files that it names.
};

class Cache {
 public:
  /// Throws UnusableFolder if the folder is not there and cannot be made. One that is read-only serves.
  Cache(const std::string& folder, Registry& registry);

  /// `inputs` are those of the node's wires. Null for a reader, whose file may lead it to others, and for a
  /// writer.
  std::optional<CacheKey> key(const graph::Node& node, std::span<const SurfacePtr> inputs,
                              std::uint64_t seed) const;

  /// Null if there is no entry, or it is damaged, of another format, or from other builds of the called
  /// types.
  std::optional<CacheEntry> load(const std::string& key, std::span<const SurfacePtr> inputs) const;

  /// Returns why it could not, the first time that happens.
  std::string store(const std::string& key, const CacheEntry& entry, std::span<const SurfacePtr> inputs);

 private:
  std::filesystem::path folder_;
  Registry& registry_;
  std::atomic<bool> has_failed_ = false;
};

}  // namespace seamline::runtime
