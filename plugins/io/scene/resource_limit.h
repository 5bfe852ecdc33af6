// Limits for libraries that a damaged file can send into an endless loop or a huge allocation.
#pragma once

#include <sys/resource.h>

#include <cstddef>

namespace seamline {

/// While it lives, the process gets several times the memory and processor time that so many bytes of sound
/// content need. Beyond those, allocations fail and SIGPROF ends the process.
class ResourceLimit {
 public:
  explicit ResourceLimit(std::size_t content);
  ~ResourceLimit();
  ResourceLimit(const ResourceLimit&) = delete;
  ResourceLimit& operator=(const ResourceLimit&) = delete;

 private:
  rlimit before_{};
};

}  // namespace seamline
