// Collapses edges in the order of their cost, each together with its row and its images.
#pragma once

#include "prepare/resample/draft.h"
#include "prepare/resample/edge_queue.h"
#include "prepare/resample/errors.h"

namespace seamline {

/// Which edges a run takes.
enum class Aim {
  bevels,  ///< Those at walls that cost nothing but a bevel.
  strays,  ///< Those at a vertex that is in the way of mirrored facets.
  any,
  too_short  ///< Those at walls and on bands that are shorter than `narrow`.
};

/// What a run may break, at a price. Each allows the one before.
enum class Licence { nothing, walls, likenesses };

struct CollapseOptions {
  Aim aim = Aim::any;
  std::size_t faces = 0;  ///< It stops with no more than these, or when no edge can go.
  Licence licence = Licence::nothing;
};

class Collapser {
 public:
  /// `tick` is called every so often.
  Collapser(Draft& draft, Errors& errors, double narrow, std::function<void()> tick);

  void run(const CollapseOptions& options);

 private:
  /// One way to collapse an edge.
  struct Plan {
    Choice choice;
    bool in_row = false;
    bool bends_walls = false;
    bool is_alone = false;   ///< Without its images.
    bool is_lifted = false;  ///< Over an obstacle.
    bool is_priced = false;  ///< Until then it has no steps, and its cost is a lower bound.
    std::vector<Step> steps;
  };

  Index oriented(Index h) const;
  bool may_go(Index h) const;
  bool is_aimed_at(Index h) const;
  void offer(Index edge);
  void list_plans(Index h);
  void add_lifts(Index h, Plan blocked);
  double price(Index h, Plan& plan) const;
  std::optional<Place> place_for(Index h, const Step& step, const Plan& plan) const;
  bool carry_out(const Plan& plan);
  void attempt(const EdgeQueue::Entry& entry);
  void put_off(Index h, double cost);
  void follow_up();

  Draft& draft_;
  const AnchoredMesh& work_;
  Errors& errors_;
  double narrow_;
  std::function<void()> tick_;
  CollapseOptions options_;
  EdgeQueue queue_;
  std::vector<std::vector<Index>> waiting_;  ///< Per vertex: its edges that the faces around them held back.
  std::vector<Plan> plans_;
  std::vector<Index> row_;
  std::vector<std::array<Index, 2>> merged_;  ///< By the last plan: the vertex that went, and its heir.
  Index obstacle_ = none;                     ///< The face that was in its way.
};

}  // namespace seamline
