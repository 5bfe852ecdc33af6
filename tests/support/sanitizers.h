#pragma once

#include <string>

namespace seamline {

#ifdef __SANITIZE_ADDRESS__
inline constexpr bool sanitized = true;
#else
inline constexpr bool sanitized = false;
#endif

/// What a shell command starts with to get 1 GB. The sanitizer's own address space leaves no room for a
/// limit.
inline const std::string memory_cap = sanitized ? "" : "ulimit -v 1000000; ";

}  // namespace seamline
