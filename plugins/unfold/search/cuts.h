// What each edge of a net costs: for the length of its cut, and for lack of room for its tab.
#pragma once

#include "unfold/search/forest.h"

namespace seamline {

struct CutPrices {
  std::vector<double> of_side;  ///< For cutting its edge, apart from the tab.
  double gap = 0;               ///< Sides that are no further apart are not cut.
  double tab_width = 0;         ///< 0 for no tabs.
};

/// Follows a Forest, which must stay where it is. An edge goes by the lower of its sides.
class Cuts {
 public:
  Cuts(Forest& forest, CutPrices prices, Random& random);

  double total() const { return total_; }
  Index edge(Index side) const { return std::min(side, forest_.twin(side)); }
  double cost(Index side) const { return seats_[edge(side)].cost; }
  /// Without regard to its tab.
  double least_cost(Index side) const { return prices_.of_side[side]; }
  /// Whether the edge of `side` is cut, and has no room for a good tab.
  bool is_cramped(Index side) const { return seats_[edge(side)].cramped; }
  /// As tab_rooms() takes them.
  std::vector<std::uint8_t> seeds() const;
  std::uint64_t work() const { return grid_.effort(); }

  /// After the branch has moved. False as soon as the total is sure to exceed `most`.
  bool follow_branch(double most);
  /// Takes back follow_branch().
  void undo();

 private:
  struct Seat {
    double cost = 0;
    Index side = none;  ///< That has the tab.
    Index plane = 0;
    int seed = 0;
    bool cramped = false;
    FlatTriangle corners{};
  };

  void set(Index edge, const Seat& seat);
  Seat find_seat(Index edge, const Seat& former);
  bool has_room(Seat& seat);

  Forest& forest_;
  CutPrices prices_;
  Random& random_;
  Grid grid_;
  std::vector<Seat> seats_;
  std::vector<std::pair<Index, Seat>> before_;
  std::vector<bool> lifted_;
  double total_ = 0;
};

}  // namespace seamline
