#include "runtime/branches.h"

#include <algorithm>

namespace seamline::runtime {

Branches::Branches(const graph::Graph& graph) : graph_(graph) {
  for (const graph::Node& node : graph.nodes) {
    std::vector<Fate>& own = wires_.emplace_back();
    for (const graph::Wire& wire : node.wires) {
      const graph::Port& first = node.schema->ports[0];
      own.push_back(first.many && wire.port == first.name ? Fate::open : Fate::counts);
    }
  }
  update();
}

bool Branches::decide(std::size_t node, const std::map<std::string, double>& figures) {
  std::vector<Fate>& own = wires_[node];
  const auto inputs = static_cast<double>(std::count(own.begin(), own.end(), Fate::open));
  if (inputs == 0) return false;
  const auto chosen = figures.find("seamline.chosen");
  const bool chooses = chosen != figures.end() && chosen->second >= 1 && chosen->second <= inputs;
  int input = 0;
  for (Fate& fate : own) {
    if (fate != Fate::open) continue;
    fate = chooses && ++input != static_cast<int>(chosen->second) ? Fate::set_aside : Fate::counts;
  }
  update();
  return true;
}

void Branches::update() {
  std::vector<bool> is_read(wires_.size());
  fates_.assign(wires_.size(), Fate::set_aside);
  for (std::size_t node = wires_.size(); node-- > 0;) {
    if (!is_read[node]) fates_[node] = Fate::counts;
    for (std::size_t i = 0; i < wires_[node].size(); ++i) {
      const std::size_t from = graph_.nodes[node].wires[i].from;
      is_read[from] = true;
      fates_[from] = std::min(fates_[from], std::max(fates_[node], wires_[node][i]));
    }
  }
}

}  // namespace seamline::runtime
