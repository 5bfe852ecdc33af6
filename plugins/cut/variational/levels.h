// Regions as level sets (App. A).
#pragma once

#include <span>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline::variational {

/// One function on the vertices for each region: about the distance from its outline, and negative inside. A
/// vertex belongs to the region with the smallest value. A region need not be connected.
class Levels {
 public:
  Levels(std::size_t regions, std::size_t vertices) : vertices_(vertices), values_(regions * vertices) {}

  Index count() const { return static_cast<Index>(values_.size() / vertices_); }
  std::span<double> operator[](Index region) { return columns(region, region + 1); }
  std::span<const double> operator[](Index region) const { return {&values_[region * vertices_], vertices_}; }
  std::span<double> columns(Index begin, Index end) {
    return {values_.data() + begin * vertices_, (end - begin) * vertices_};
  }

  std::vector<Index> regions() const {
    std::vector<Index> of(vertices_);
    std::vector<double> least(vertices_, infinity);
    for (Index region = 0; region < count(); ++region) {
      const std::span<const double> own = (*this)[region];
      for (std::size_t v = 0; v < vertices_; ++v) {
        of[v] = own[v] < least[v] ? region : of[v];
        least[v] = std::min(least[v], own[v]);
      }
    }
    return of;
  }

  /// After Losasso et al., "Multiple Interacting Liquids" (2006): leaves one negative value at each vertex,
  /// and moves no cut between two regions.
  void project() {
    std::vector<Vec2> least(vertices_, {infinity, infinity});
    for (Index region = 0; region < count(); ++region) {
      for (std::size_t v = 0; v < vertices_; ++v) {
        const double value = values_[region * vertices_ + v];
        least[v] = {std::min(least[v][0], value), std::min(least[v][1], std::max(least[v][0], value))};
      }
    }
    for (Index region = 0; region < count(); ++region) {
      for (std::size_t v = 0; v < vertices_; ++v)
        values_[region * vertices_ + v] -= (least[v][0] + least[v][1]) / 2;
    }
  }

 private:
  std::size_t vertices_;
  std::vector<double> values_;
};

}  // namespace seamline::variational
