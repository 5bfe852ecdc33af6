#include "cut/limit/anneal.h"

namespace seamline::cutting::limit {
namespace {

/// The shares of moves that only add a dart, that remove up to the next forks, and that go on far away.
constexpr double adding = 0.1;
constexpr double whole_chain = 0.2;
constexpr double far_away = 0.15;
/// The last temperature, in mean edges.
constexpr double coldest = 0.03;
constexpr int stages = 200;
/// The energy falls about as this power of the length.
constexpr double falloff = 4;
/// Each stage multiplies the worth of energy by this power of what it is over its aim.
constexpr double correction = 0.3;
/// What it costs to reach a node in a search, to label one of the cut, and to make a move, in
/// multiplications.
constexpr double work_to_reach = 125;
constexpr double work_to_label = 50;
constexpr double work_to_move = 1000;
/// So many of the darts that look best by their tips are judged by their whole length.
constexpr std::size_t shortlist = 12;

}  // namespace

Annealer::Annealer(Cut cut, Random random)
    : cut_(std::move(cut)),
      graph_(cut_.graph()),
      plate_(cut_),
      random_(random),
      paths_(graph_.size()),
      rank_(Loops(cut_).rank()),
      sides_(graph_.size()) {
  for (const PieceGraph::Edge& edge : graph_.edges)
    mean_edge_ += edge.span() / static_cast<double>(graph_.edges.size());
}

void Annealer::grow(const Cooling& cooling) {
  if (energy() <= cooling.energy) return;
  ShortestPaths paths = graph_.paths_from(cut_.nodes());
  while (energy() > cooling.energy) {
    std::vector<std::pair<double, Index>> tips;
    for (Index node = 0; node < graph_.size(); ++node) {
      if (!cut_.holds(node))
        tips.emplace_back(plate_.change({&node, 1}) / (paths.distance(node) + cooling.tip_price), node);
    }
    if (tips.empty()) return;
    const auto end = tips.begin() + static_cast<std::ptrdiff_t>(std::min(shortlist, tips.size()));
    std::partial_sort(tips.begin(), end, tips.end());
    for (auto tip = tips.begin(); tip != end; ++tip) {
      nodes_.clear();
      Index node = tip->second;
      for (; !cut_.holds(node); node = paths.previous(node)) nodes_.push_back(node);
      // To gain more than is needed is worth nothing.
      tip->first = std::max(plate_.change(nodes_), cooling.energy - energy()) /
                   (paths.distance(tip->second) + (cut_.is_tip(node) ? 0 : cooling.tip_price));
    }
    nodes_ = cut_.add_path(paths, std::min_element(tips.begin(), end)->second);
    plate_.toggle(nodes_);
    graph_.spread(paths, nodes_);
  }
}

void Annealer::anneal(const Cooling& cooling, const std::function<bool()>& should_stop) {
  grow(cooling);
  if (cut_.edge_count() == 0 || graph_.size() < 3) return;
  if (worth_ == 0) {
    double length = cut_.length();  // The first cut may run through dear places, which it is to leave.
    for (const Index edge : cut_.edges()) length -= graph_.edges[edge].length - graph_.edges[edge].span();
    worth_ = length / (falloff * cooling.energy);
  }
  const auto cost = [&] {
    return cut_.length() + cooling.tip_price * cut_.tips() +
           worth_ * std::max(0.0, energy() - cooling.energy);
  };
  Cut best = cut_;
  double least = cost();
  const double start = work();
  for (int stage = 1; stage <= stages && !should_stop(); ++stage) {
    const double temperature =
        mean_edge_ * cooling.heat * std::pow(coldest / cooling.heat, 1.0 * stage / stages);
    while (work() < start + cooling.work * stage / stages) attempt(cooling.tip_price, temperature);
    worth_ *= std::pow(std::clamp(energy() / cooling.energy, 0.5, 2.0), correction);
    if (energy() < 1.1 * cooling.energy && cost() < least) {
      least = cost();
      best = cut_;
    }
  }
  cut_ = std::move(best);
  nodes_.clear();
  for (Index node = 0; node < graph_.size(); ++node) {
    if (cut_.holds(node) != plate_.holds(node)) nodes_.push_back(node);
  }
  std::partition(nodes_.begin(), nodes_.end(), [&](Index node) { return cut_.holds(node); });
  plate_.toggle(nodes_);
}

/// Those to hold come first, so that the plate is never loose.
std::vector<Index>& Annealer::toggled_nodes() {
  nodes_.clear();
  for (const bool held : {true, false}) {
    for (const Index edge : changed_) {
      for (const Index node : {graph_.edges[edge].a, graph_.edges[edge].b}) {
        if (cut_.holds(node) == held && plate_.holds(node) != held &&
            std::count(nodes_.begin(), nodes_.end(), node) == 0)
          nodes_.push_back(node);
      }
    }
  }
  return nodes_;
}

void Annealer::attempt(double tip_price, double temperature) {
  work_ += work_to_move;
  const double before = cut_.length() + tip_price * cut_.tips();
  changed_.clear();
  bool passes = propose() && (cut_.edge_count() > 1 || !graph_.is_closed());
  if (passes) {
    const double cost =
        cut_.length() + tip_price * cut_.tips() - before + worth_ * plate_.change(toggled_nodes());
    passes = cost != 0 && cost < -temperature * std::log(random_.share());
  }
  if (passes && rank_ > 0) {
    passes = Loops(cut_).rank() == rank_;
    work_ += 10.0 * graph_.size();
  }
  if (passes) return plate_.toggle(nodes_);
  for (const Index edge : changed_) cut_.toggle(edge);
}

bool Annealer::propose() {
  if (cut_.edge_count() == 0 || random_.share() < adding) {
    const Index tip = random_.below(graph_.size());
    return !cut_.holds(tip) && connect(tip);
  }
  const auto [a, b] = remove_stretch();
  const PieceGraph::Edge& edge = graph_.edges[changed_[random_.below(changed_.size())]];
  const bool is_gap = a != b && cut_.holds(a) && cut_.holds(b);
  if (!is_gap && cut_.edge_count() == 0 && graph_.is_closed()) return false;
  if (!is_gap && random_.below(3) == 0) return true;
  Index from = is_gap ? (random_.below(2) == 0 ? edge.a : edge.b) : cut_.holds(a) ? b : a;
  from = random_.share() < far_away ? random_.below(graph_.size()) : wander(from);
  return is_gap ? reconnect(from, a, b) : connect(from);
}

/// Returns its ends.
std::pair<Index, Index> Annealer::remove_stretch() {
  Index first = none;
  while (first == none || !cut_.has(first)) first = random_.below(graph_.edges.size());
  const bool whole = random_.share() < whole_chain;
  std::array<Index, 2> ends{graph_.edges[first].a, graph_.edges[first].b};
  cut_.remove(changed_.emplace_back(first));
  for (Index& end : ends) {
    while (cut_.degree(end) == 1 && graph_.kinds[end] != NodeKind::rim && (whole || random_.below(5) < 3)) {
      cut_.remove(changed_.emplace_back(cut_.onwards(end, none)));
      end = graph_.edges[changed_.back()].other(end);
    }
  }
  return {ends[0], ends[1]};
}

Index Annealer::wander(Index node) {
  for (Index steps = random_.below(3) + random_.below(2); steps > 0; --steps)
    node = graph_.steps(node)[random_.below(graph_.steps(node).size())].to;
  return node;
}

void Annealer::search_from(Index node) {
  paths_.clear();
  paths_.add_source(node);
}

void Annealer::take(Index goal) {
  for (Index node = goal; paths_.edge(node) != none; node = paths_.previous(node)) {
    if (cut_.add(paths_.edge(node))) changed_.push_back(paths_.edge(node));
  }
}

/// A dart, unless the node is on the cut.
bool Annealer::connect(Index from) {
  Index goal = none;
  search_from(from);
  paths_.spread([&](Index node) {
    if (!cut_.holds(node)) return graph_.step_from(node, paths_);
    goal = node;
    paths_.stop();
  });
  work_ += work_to_reach * static_cast<double>(paths_.reached().size());
  if (goal != none) take(goal);
  return goal != none;
}

/// Bridges the gap between a and b by the shortest ways from a node to what lies beyond each.
bool Annealer::reconnect(Index from, Index a, Index b) {
  std::fill(sides_.begin(), sides_.end(), 0);
  sides_[a] = 1;
  sides_[b] = 2;
  nodes_ = {a, b};
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    for (const PieceGraph::Step& step : graph_.steps(nodes_[i])) {
      if (!cut_.has(step.edge) || sides_[step.to] != 0) continue;
      sides_[step.to] = sides_[nodes_[i]];
      nodes_.push_back(step.to);
    }
  }
  std::array<Index, 2> goals{none, none};
  const auto has_both = [&] { return goals[0] != none && goals[1] != none; };
  search_from(from);
  paths_.spread([&](Index node) {
    if (sides_[node] != 0 && goals[sides_[node] - 1] == none) goals[sides_[node] - 1] = node;
    if (has_both()) return paths_.stop();
    if (sides_[node] == 0 || node == from) graph_.step_from(node, paths_);
  });
  work_ += work_to_reach * static_cast<double>(paths_.reached().size()) +
           work_to_label * static_cast<double>(nodes_.size());
  if (!has_both()) return false;
  for (const Index goal : goals) take(goal);
  return true;
}

}  // namespace seamline::cutting::limit
