#include "unfold/search/cuts.h"

#include "layout/sheets/tab_seeds.h"

namespace seamline {
namespace {

/// For each depth of seed, and last for no tab at all.
constexpr std::array<double, seed_depths + 1> tab_costs{0, 1, 5, 50};

/// An edge of fewer millimetres than this is held by its neighbours, so its tab counts less, down to
/// `least_need`.
constexpr double lone_edge = 12;
constexpr double least_need = 0.15;

}  // namespace

Cuts::Cuts(Forest& forest, CutPrices prices, Random& random)
    : forest_(forest),
      prices_(std::move(prices)),
      random_(random),
      grid_(prices_.tab_width > 0 ? forest.joined().size() : 0, cell_for(forest.hinges().length)),
      seats_(forest.joined().size()),
      lifted_(seats_.size()) {
  for (Index side = 0; side < seats_.size(); ++side) {
    if (edge(side) == side) set(side, find_seat(side, {}));
  }
}

std::vector<std::uint8_t> Cuts::seeds() const {
  std::vector<std::uint8_t> rows(seats_.size());
  for (const Seat& seat : seats_) {
    if (seat.side != none) rows[seat.side] = static_cast<std::uint8_t>(seat.seed + 1);
  }
  return rows;
}

void Cuts::set(Index edge, const Seat& seat) {
  Seat& own = seats_[edge];
  if (own.side != none) grid_.remove(edge, own.plane, box_of(own.corners));
  total_ += seat.cost - own.cost;
  own = seat;
  if (own.side != none) grid_.add(edge, own.plane, box_of(own.corners));
  forest_.add_work(seat.side != none ? 50 : 8);
}

bool Cuts::has_room(Seat& seat) {
  const FlatTriangle& face = forest_.at(seat.side / 3);
  seat.plane = forest_.piece(seat.side / 3);
  seat.corners = tab_seed(face[seat.side % 3], face[(seat.side + 1) % 3], seat.seed, prices_.tab_width);
  forest_.add_work(20);
  return !forest_.is_taken(seat.plane, seat.corners) &&
         !grid_.any(seat.plane, box_of(seat.corners), [&](Index other) {
           return overlap(seat.corners, seats_[other].corners, forest_.hinges().tolerance);
         });
}

Cuts::Seat Cuts::find_seat(Index edge, const Seat& former) {
  if (forest_.twin(edge) == none || forest_.is_closed(edge, prices_.gap)) return {};
  if (prices_.tab_width == 0) return {least_cost(edge)};
  const std::array<Index, 2> sides{edge, forest_.twin(edge)};
  const Index first = former.side == none
                          ? random_.below(2 * tips_per_depth)
                          : 2 * (former.seed % tips_per_depth) + (former.side == edge ? 0 : 1);
  const double need = std::clamp(forest_.hinges().length[edge] / lone_edge, least_need, 1.0);
  for (int depth = 0; depth < seed_depths; ++depth) {
    Seat seat{least_cost(edge) + need * tab_costs[depth]};
    seat.cramped = depth > 0;
    for (Index i = first; i < first + 2 * tips_per_depth; ++i) {
      seat.side = sides[i % 2];
      seat.seed = depth * tips_per_depth + static_cast<int>(i / 2 % tips_per_depth);
      if (has_room(seat)) return seat;
    }
  }
  Seat nowhere{least_cost(edge) + need * tab_costs.back()};
  nowhere.cramped = true;
  return nowhere;
}

bool Cuts::follow_branch(double most) {
  before_.clear();
  const auto lift = [&](Index side) {
    if (lifted_[edge(side)]) return;
    lifted_[edge(side)] = true;
    before_.emplace_back(edge(side), seats_[edge(side)]);
  };
  for (const Index face : forest_.branch()) {
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      if (forest_.joined()[side] == 0 || cost(side) != 0) lift(side);
    }
    if (prices_.tab_width == 0) continue;
    grid_.any(forest_.piece(face), box_of(forest_.at(face)), [&](Index other) {
      if (!lifted_[other] && overlap(forest_.at(face), seats_[other].corners, forest_.hinges().tolerance))
        lift(other);
      return false;
    });
  }
  for (const auto& [own, former] : before_) {
    lifted_[own] = false;
    set(own, {forest_.twin(own) == none || forest_.is_closed(own, prices_.gap) ? 0 : least_cost(own)});
  }
  for (const auto& [own, former] : before_) {
    if (total_ > most) return false;
    if (prices_.tab_width > 0) set(own, find_seat(own, former));
  }
  return total_ <= most;
}

void Cuts::undo() {
  for (const auto& [own, former] : before_) set(own, former);
}

}  // namespace seamline
