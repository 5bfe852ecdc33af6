#pragma once

#include "prepare/shape/relief.h"

namespace seamline::shape {

/// One shell as a graph of bounded size. A cell is a face, or on a very fine mesh a patch of them.
struct Cells {
  struct Link {
    Index to;
    double length, cost;  ///< Of the border between the two.
    double gap;           ///< Between their centres.
  };

  Cells(const Relief& relief, Index shell);

  std::size_t size() const { return area.size(); }
  std::span<const Index> faces(Index cell) const {
    return {members.data() + first_member[cell], members.data() + first_member[cell + 1]};
  }
  std::span<const Link> links(Index cell) const {
    return {all_links.data() + first_link[cell], all_links.data() + first_link[cell + 1]};
  }

  double total;  ///< The shell's area.
  std::vector<double> area;
  std::vector<Vec3> centre;
  std::vector<Index> members, first_member{0};
  std::vector<Link> all_links;
  std::vector<Index> first_link{0};
};

}  // namespace seamline::shape
