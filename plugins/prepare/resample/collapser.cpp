#include "prepare/resample/collapser.h"

namespace seamline {
namespace {

/// What bends a wall or a band, or parts a vertex from its image, costs this many times its error.
constexpr double breach_price = 30;

/// Where another face is in the way, the new vertex tries these heights, as shares of the edge's length.
constexpr std::array lifts{0.015, 0.05, 0.15};

/// Of the edges across a bevel the shorter go first: one as long as `narrow` counts as this much skew.
constexpr double length_skew = 0.05;

constexpr std::size_t steps_per_tick = 256;

}  // namespace

Collapser::Collapser(Draft& draft, Errors& errors, double narrow, std::function<void()> tick)
    : draft_(draft),
      work_(draft.work),
      errors_(errors),
      narrow_(narrow),
      tick_(std::move(tick)),
      queue_(work_.half_end() / 2),
      waiting_(work_.vertex_end()) {}

void Collapser::run(const CollapseOptions& options) {
  options_ = options;
  if (work_.face_count() <= options.faces) return;
  for (Index edge = 0; edge < work_.half_end() / 2; ++edge) {
    if (edge % block_size == 0) tick_();
    work_.has_half(2 * edge) ? offer(edge) : queue_.erase(edge);
  }
  for (std::size_t step = 0; work_.face_count() > options.faces && !queue_.empty(); ++step) {
    if (step % steps_per_tick == 0) tick_();
    const EdgeQueue::Entry entry = queue_.top();
    work_.has_half(2 * entry.edge) ? attempt(entry) : queue_.erase(entry.edge);
  }
}

Index Collapser::oriented(Index h) const {
  h = work_.from_looser_end(h);
  const bool is_held = work_.role(work_.from(h)) == WorkMesh::Role::corner && errors_.is_bound(work_.from(h));
  return is_held ? WorkMesh::opposite(h) : h;
}

/// Corners of a mere border may meet, as they must when a bevel between them goes.
bool Collapser::may_go(Index h) const {
  const WorkMesh::Role role = work_.role(work_.from(h));
  return role == WorkMesh::Role::free ||
         (work_.is_line(h) && (role == WorkMesh::Role::on_curve || !errors_.is_bound(work_.from(h))));
}

bool Collapser::is_aimed_at(Index h) const {
  if (options_.aim == Aim::any) return true;
  if (options_.aim == Aim::strays)
    return draft_.likenesses.is_stray(work_.from(h)) || draft_.likenesses.is_stray(work_.to(h));
  const Walls& walls = draft_.walls;
  const std::array faces{work_.face(h), work_.face(WorkMesh::opposite(h))};
  const bool on_bevel = walls.is_bevel(faces[0]) || walls.is_bevel(faces[1]);
  if (options_.aim == Aim::bevels ? !on_bevel : work_.length(h) >= narrow_) return false;
  return walls.touch(work_, work_.from(h)) || walls.touch(work_, work_.to(h)) ||
         (draft_.bands && draft_.bands->has(faces[0]));
}

/// Queues an edge at the least that it can cost. All else is looked at only when it is due.
void Collapser::offer(Index edge) {
  const Index h = oriented(2 * edge);
  if (!may_go(h) || !is_aimed_at(h)) return queue_.erase(edge);
  // A bevel costs nothing either way, but must close straight across, or vertices on one side are left over.
  if (options_.aim == Aim::bevels)
    return queue_.set(edge, draft_.walls.skew(work_, h) + length_skew * work_.length(h) / narrow_);
  queue_.set(edge, std::ranges::min(errors_.choices(h), {}, &Choice::cost).cost);
}

void Collapser::list_plans(Index h) {
  plans_.clear();
  row_.clear();
  if (draft_.bands && !draft_.walls.empty()) row_ = draft_.bands->row(h);
  const bool may_part = options_.aim == Aim::any && draft_.likenesses.may_part(h);
  std::array choices = errors_.choices(h);
  const auto best_for = [&](Index a, Index b) -> std::optional<Vec3> {
    const Index twin = work_.find_half(a, b);
    if (twin == none || errors_.is_bound(work_.to(h))) return std::nullopt;
    return errors_.choices(oriented(twin))[0].point;
  };
  choices[0].point = draft_.likenesses.compromise(work_.from(h), work_.to(h), choices[0].point, best_for);
  for (const Choice& choice : choices) {
    if (choice.cost == infinity) continue;
    plans_.push_back({choice});
    const Choice dear{choice.point, choice.share, breach_price * choice.cost};
    if (may_part) plans_.push_back({.choice = dear, .is_alone = true});
    if (options_.licence >= Licence::walls && !draft_.walls.empty())
      plans_.push_back({.choice = dear, .bends_walls = true});
    if (options_.licence >= Licence::likenesses && !draft_.likenesses.empty())
      plans_.push_back({.choice = dear, .bends_walls = true, .is_alone = true});
  }
  if (row_.size() < 2) return;
  for (const double share : {1.0, 0.0, 0.5}) plans_.push_back({.choice = {{}, share, 0}, .in_row = true});
}

void Collapser::add_lifts(Index h, Plan blocked) {
  const Index other = work_.half_of(obstacle_);
  const Vec3 own = unit_or_zero(work_.vertex_normal(work_.from(h)) + work_.vertex_normal(work_.to(h)));
  const Vec3 start = blocked.choice.point;
  blocked.is_lifted = true;
  blocked.is_priced = false;
  // A sheet's edge that lies on a body has to rise with the body's normal.
  const bool is_rim = work_.is_firm(work_.to(h));
  for (const double lift : lifts) {
    for (const double sign : {1.0, -1.0}) {
      blocked.choice.point =
          start + sign * lift * work_.length(h) * (is_rim ? unit_or_zero(work_.normal(other)) : own);
      blocked.choice.cost = errors_.cost(h, blocked.choice.point);
      plans_.push_back(blocked);
    }
  }
}

/// Gives the plan its steps. Infinite if it cannot be carried out, as far as that shows beforehand.
double Collapser::price(Index h, Plan& plan) const {
  plan.steps.clear();
  double factor = plan.bends_walls || plan.is_alone ? breach_price : 1;
  if (plan.in_row) {
    const double share = plan.choice.share;
    for (const Index own : row_) {
      const Vec3 point = (1 - share) * work_.point(work_.from(own)) + share * work_.point(work_.to(own));
      plan.steps.push_back({work_.from(own), work_.to(own), point, share});
    }
    if (share == 0.5) factor = breach_price;  // It would leave its circle.
  } else {
    Step step{work_.from(h), work_.to(h), plan.choice.point, plan.choice.share};
    if (!plan.is_alone) step.point = draft_.likenesses.centred(step);
    const auto settled =
        plan.bends_walls ? step.point : draft_.walls.settle(work_, step.from, step.to, step.point);
    if (!settled) return infinity;
    step.point = *settled;
    const auto bends_band = [&](Index v) {
      return step.point != work_.point(v) && draft_.bands && draft_.bands->touch(v);
    };
    if ((bends_band(step.from) || bends_band(step.to) || options_.aim == Aim::bevels) &&
        !errors_.is_free(h, step.point)) {
      if (options_.licence < Licence::walls) return infinity;
      factor = breach_price;
    }
    plan.steps.push_back(step);
  }
  const Vec3 point = plan.steps[0].point;
  const Effect effect = work_.effect_of_collapse(h, point);
  if (effect.folds || !place_for(h, plan.steps[0], plan) ||
      (!plan.is_alone && !draft_.likenesses.complete(plan.steps))) {
    return infinity;
  }
  double cost = 0;
  for (const Step& step : plan.steps)
    cost += errors_.cost(oriented(work_.find_half(step.from, step.to)), step.point);
  cost *= factor / static_cast<double>(plan.steps.size());
  // The triangles of a wall or a band are no facets, so their shapes do not matter.
  const bool shapes_facets = !plan.in_row && options_.aim != Aim::bevels &&
                             (draft_.walls.of(work_.face(h)) == none || !errors_.is_free(h, point));
  return shapes_facets ? errors_.with_thinness(h, cost, effect) : cost;
}

/// `h` is the step's edge from its looser end. The place is the step's, but for what an image may be off.
std::optional<Place> Collapser::place_for(Index h, const Step& step, const Plan& plan) const {
  if (!may_go(h)) return std::nullopt;
  const auto is_near = [&](const Vec3& point) {
    return norm(point - step.point) <= draft_.likenesses.tolerance();
  };
  const Index stays = work_.to(h);
  const Place start = work_.place(h);
  const Place end = work_.place(WorkMesh::opposite(h));
  const bool slides = work_.is_line(h) && work_.role(stays) == WorkMesh::Role::on_curve;
  Place place = slides ? work_.on_curve(h, stays == step.to ? step.share : 1 - step.share) : end;
  const bool is_rim = plan.is_lifted && slides && work_.kind(h) == line::boundary;
  if (!errors_.is_bound(stays) || is_rim) {
    place.point = step.point;
  } else if (!is_near(place.point)) {
    if (!is_near(end.point) && !(slides && is_near(start.point))) return std::nullopt;
    place = is_near(end.point) ? end : start;
  }
  if (plan.bends_walls) return place;
  const std::optional<Vec3> settled = draft_.walls.settle(work_, work_.from(h), stays, place.point);
  if (!settled || !is_near(*settled)) return std::nullopt;
  if (!errors_.is_bound(stays)) place.point = *settled;
  // Walls that meet further off would make a spike.
  if (squared_distance(place.point, start.point, end.point) > std::pow(std::max(narrow_, work_.length(h)), 2))
    return std::nullopt;
  return place;
}

bool Collapser::carry_out(const Plan& plan) {
  merged_.clear();
  obstacle_ = none;
  for (Step step : plan.steps) {
    for (Index* v : {&step.from, &step.to}) {
      for (const auto& [gone, heir] : merged_) *v = *v == gone ? heir : *v;
    }
    if (step.from == step.to) continue;
    const Index h = oriented(work_.find_half(step.from, step.to));
    const std::optional<Place> place = place_for(h, step, plan);
    merged_.push_back({work_.from(h), work_.to(h)});
    if (place && draft_.editor.collapse(h, *place)) continue;
    if (place) obstacle_ = draft_.editor.obstacle();
    return false;
  }
  return true;
}

void Collapser::attempt(const EdgeQueue::Entry& entry) {
  const Index h = oriented(2 * entry.edge);
  if (!may_go(h) || !draft_.work.keeps_topology(h)) return put_off(h, infinity);
  list_plans(h);
  bool has_failed = false;
  bool has_lifts = false;
  while (true) {
    Plan& plan = *std::ranges::min_element(plans_, {}, [](const Plan& p) { return p.choice.cost; });
    const double cost = plan.choice.cost;
    if (cost == infinity) return put_off(h, cost);
    if (!plan.is_priced) {
      plan.choice.cost = price(h, plan);
      plan.is_priced = true;
      continue;
    }
    // Once one has failed, the next is tried at once, or all before it would be tried again when it is due.
    const bool is_due = cost <= entry.cost || options_.aim == Aim::bevels;
    if (!is_due && !has_failed) return put_off(h, cost);
    const bool done = carry_out(plan);
    draft_.editor.finish(done && is_due);
    if (done) return is_due ? follow_up() : put_off(h, cost);
    has_failed = true;
    plan.choice.cost = infinity;
    if (obstacle_ != none && !plan.in_row && !std::exchange(has_lifts, true)) add_lifts(h, plan);
  }
}

void Collapser::put_off(Index h, double cost) {
  cost < infinity ? queue_.set(h / 2, cost) : queue_.erase(h / 2);
  for (const Index v : {work_.from(h), work_.to(h)}) {
    if (std::ranges::find(waiting_[v], h / 2) == waiting_[v].end()) waiting_[v].push_back(h / 2);
  }
}

void Collapser::follow_up() {
  for (const auto& [gone, stays] : merged_) {
    errors_.merge(gone, stays);
    draft_.likenesses.merge(gone, stays);
    if (draft_.bands) draft_.bands->merge(gone, stays);
    waiting_[gone] = {};
    waiting_[stays].clear();
  }
  for (const auto& [gone, stays] : merged_) {
    if (!work_.has_vertex(stays)) continue;
    if (options_.licence >= Licence::walls) draft_.walls.release(work_, stays);
    work_.around(stays, [&](Index out) {
      offer(out / 2);
      std::vector<Index>& edges = waiting_[work_.to(out)];
      for (const Index edge : edges) {
        if (work_.has_half(2 * edge)) offer(edge);
      }
      edges.clear();
    });
  }
}

}  // namespace seamline
