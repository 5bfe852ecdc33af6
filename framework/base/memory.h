#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>

namespace seamline {

/// malloc() that asks for huge pages under a large block. Touching the arrays of a large mesh for the first
/// time otherwise takes a fifth of a run, in faults of 4 KiB each.
inline void* allocate(std::size_t size) noexcept {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  void* block = std::malloc(size);
  if (block != nullptr && size >= 2 * huge_page) {
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(block) % huge_page;
    madvise(static_cast<char*>(block) + skipped, (size - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
  }
  return block;
}

/// Has the pages under a block made ready, without changing what it holds. It is only a hint.
inline void populate(void* block, std::size_t size) noexcept {
  constexpr std::size_t alignment = 1 << 16;  // A multiple of any page size.
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(block) % alignment;
  if (size > skipped) madvise(static_cast<char*>(block) + skipped, size - skipped, MADV_POPULATE_WRITE);
}

}  // namespace seamline
