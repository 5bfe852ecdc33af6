// Loops on the threads of whichever TBB arena calls them. TBB's headers stay out of the callers.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace seamline {

/// Calls body(i) for each i below `count`. Rethrows the exception of the lowest i that threw.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

void parallel_invoke(const std::function<void()>& first, const std::function<void()>& second);

/// Blocks have a fixed size, so that sums over them come out the same on any number of threads.
inline constexpr std::size_t block_size = 4096;

/// Calls body(begin, end) on blocks that cover the indices below `count`.
void parallel_blocks(std::size_t count, const std::function<void(std::size_t, std::size_t)>& body);

/// Calls body(i) for each i below `count`, where a single call is cheap.
template <class Body>
void parallel_each(std::size_t count, const Body& body) {
  parallel_blocks(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

/// The indices below `count` for which test(i) holds, in order.
template <class Out, class Test>
std::vector<Out> parallel_select(std::size_t count, const Test& test) {
  std::vector<std::vector<Out>> blocks(count / block_size + 1);
  parallel_each(count, [&](std::size_t i) {
    if (test(i)) blocks[i / block_size].push_back(static_cast<Out>(i));
  });
  std::vector<Out> all;
  for (const auto& block : blocks) all.insert(all.end(), block.begin(), block.end());
  return all;
}

/// The sum of term(i) over the indices below `count`.
template <class Term>
double parallel_sum(std::size_t count, const Term& term) {
  std::vector<double> sums(count / block_size + 1);
  parallel_blocks(count, [&](std::size_t begin, std::size_t end) {
    double sum = 0;
    for (std::size_t i = begin; i < end; ++i) sum += term(i);
    sums[begin / block_size] = sum;
  });
  double total = 0;
  for (const double sum : sums) total += sum;
  return total;
}

}  // namespace seamline
