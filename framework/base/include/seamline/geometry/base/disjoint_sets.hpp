#pragma once

#include <numeric>
#include <seamline/types.hpp>
#include <vector>

namespace seamline {

/// Union-find. A set's root is its lowest member, so results do not depend on the order of joining.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

  Index find(Index i) {
    while (parent_[i] != i) i = parent_[i] = parent_[parent_[i]];
    return i;
  }

  /// False if the two were in one set already.
  bool join(Index a, Index b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    parent_[std::max(a, b)] = std::min(a, b);
    return true;
  }

  struct Labels {
    std::vector<Index> of;  ///< Sets are numbered in the order of their lowest members.
    Index count = 0;
  };

  Labels labels() && {
    Index count = 0;
    for (std::size_t i = 0; i < parent_.size(); ++i)
      parent_[i] = parent_[i] == i ? count++ : parent_[parent_[i]];
    return {std::move(parent_), count};
  }

 private:
  std::vector<Index> parent_;
};

}  // namespace seamline
