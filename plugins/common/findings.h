// What a node found wrong with a mesh, kind by kind: how often, and where.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// Faces and vertices go by the user's numbers, from 1. Those that do not apply are 0.
struct Spot {
  Vec3 at{};
  Index face = 0;
  std::array<Index, 2> vertices{};  ///< One vertex, or the ends of an edge.

  /// "face 7", "the edge between vertices 1 and 2".
  std::string words() const {
    if (vertices[1] != 0) return fmt::format("the edge between vertices {} and {}", vertices[0], vertices[1]);
    return vertices[0] != 0 ? fmt::format("vertex {}", vertices[0]) : fmt::format("face {}", face);
  }
};

struct Findings {
  /// A report stays small enough to read.
  static constexpr std::size_t most_spots = 100;

  std::size_t count = 0;
  std::vector<Spot> spots;  ///< Where the first ones are.

  /// locate() returns the Spot, if it is wanted.
  template <class Locate>
  void add(const Locate& locate) {
    if (count++ < most_spots) spots.push_back(locate());
  }

  void append(const Findings& later) {
    count += later.count;
    spots.insert(spots.end(), later.spots.begin(), later.spots.end());
    spots.resize(std::min(spots.size(), most_spots));
  }
};

}  // namespace seamline
