#pragma once

#include <numeric>
#include <seamline/types.hpp>
#include <span>
#include <vector>

namespace seamline {

/// A counting sort: items filed under small whole keys, each key's in the order in which they were added.
template <class Item>
class Buckets {
 public:
  Buckets() = default;
  /// announce(expect) calls expect(key) once for each item that add() will get.
  template <class Announce>
  Buckets(std::size_t key_count, const Announce& announce) : start_(key_count + 2) {
    announce([&](std::size_t key) { ++start_[key + 2]; });
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    items_.resize(start_.back());
  }

  void add(std::size_t key, const Item& item) { items_[start_[key + 1]++] = item; }

  /// Once all are added.
  std::span<Item> operator[](std::size_t key) {
    return {items_.data() + start_[key], items_.data() + start_[key + 1]};
  }
  std::span<const Item> operator[](std::size_t key) const {
    return {items_.data() + start_[key], items_.data() + start_[key + 1]};
  }
  /// Key after key.
  std::span<const Item> all() const { return items_; }

 private:
  std::vector<Index> start_;
  std::vector<Item> items_;
};

}  // namespace seamline
