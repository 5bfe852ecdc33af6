// A mesh's size, topology and defects.
#pragma once

#include <seamline/geometry/mesh/chart.hpp>

namespace seamline {

struct Defect {
  std::string key;
  std::string words;
  std::size_t count = 0;
  std::string first;  ///< Where the first one is.
};

struct Topology {
  std::size_t parts = 0;
  std::size_t genus = 0;  ///< The sum over all parts.
  std::size_t boundary_loops = 0;
};

Topology topology_of(std::span<const Chart> charts);

struct Survey {
  Vec3 size{};
  double area = 0;
  Topology topology;
  std::size_t boundary_edges = 0;
  std::vector<Defect> defects;  ///< Every kind, also with a count of 0.
};

/// `face_numbers` are the user's, or empty.
Survey survey(const Mesh& mesh, std::span<const Index> face_numbers);

}  // namespace seamline
