// The process's operator new, which plugins get too. It stays compatible with malloc() and free().
#include <new>

#include "base/memory.h"

#ifndef __SANITIZE_ADDRESS__  // The sanitizer has its own.

void* operator new(std::size_t size) {
  void* block = seamline::allocate(size > 0 ? size : 1);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
