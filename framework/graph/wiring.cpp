#include <fmt/format.h>

#include <seamline/geometry/base/text.hpp>
#include "graph/draft.h"

namespace seamline::graph {
namespace {

/// Depth first, so that nodes stay in the order of the file as far as their inputs allow.
std::vector<std::size_t> order_drafts(std::vector<Draft>& drafts, Problems& problems) {
  enum class State { fresh, open, done };
  struct Step {
    std::size_t draft;
    std::size_t next_link;
  };
  std::vector<State> state(drafts.size(), State::fresh);
  std::vector<std::size_t> order;
  std::vector<Step> path;
  const auto report_cycle = [&](const Link& link) {
    std::vector<std::string> ids{drafts[link.from].node.id};
    for (auto step = path.rbegin(); ids.size() == 1 || step[-1].draft != link.from; ++step) {
      ids.push_back(drafts[step->draft].node.id);
      drafts[step->draft].broken = true;
    }
    problems.add(link.place,
                 fmt::format("{}: cycle: {}", drafts[path.back().draft].label, join(ids, " -> ")));
  };
  for (std::size_t start = 0; start < drafts.size(); ++start) {
    if (state[start] == State::fresh) path.push_back({start, 0});
    while (!path.empty()) {
      const std::size_t draft = path.back().draft;
      state[draft] = State::open;
      if (path.back().next_link == drafts[draft].links.size()) {
        state[draft] = State::done;
        order.push_back(draft);
        path.pop_back();
        continue;
      }
      const Link& link = drafts[draft].links[path.back().next_link++];
      if (state[link.from] == State::open) report_cycle(link);
      if (state[link.from] == State::fresh) path.push_back({link.from, 0});
    }
  }
  return order;
}

const char* remedy(Stage have) {
  if (have == Stage::mesh) return "a cut.* node makes a mesh seamed, and an unfold.* node makes it flat";
  if (have == Stage::seamed) return "a flatten.* node makes it flat";
  return "a layout.* node places it on sheets";
}

void check_stages(Draft& draft, const std::vector<Draft>& drafts, Problems& problems) {
  Stage earliest = Stage::same;
  bool doubtful = draft.links.empty();
  for (const Link& link : draft.links) {
    const Node& from = drafts[link.from].node;
    const std::string lead = fmt::format("{}: {}: ", draft.label, link.port.name);
    if (drafts[link.from].broken) {
      doubtful = true;
    } else if (from.output == Stage::nothing) {
      problems.add(link.place, fmt::format("{}'{}' passes nothing on{}", lead, from.id,
                                           drafts[link.from].junction ? ": its graph has no <output>" : ""));
      doubtful = true;
    } else if (from.output < link.port.stage) {
      problems.add(link.place,
                   fmt::format("{}wrong stage: it needs {}, but '{}' gives {}; {}", lead,
                               name_of(link.port.stage), from.id, name_of(from.output), remedy(from.output)));
      doubtful = true;
    }
    if (draft.junction || link.port.name == draft.node.schema->ports[0].name)
      earliest = std::min(earliest, from.output);
  }
  // A subgraph's input declares only the least that it takes.
  if (draft.junction && !doubtful) draft.node.output = Stage::same;
  if (draft.node.output != Stage::same) return;
  draft.node.output = earliest;
  draft.broken |= doubtful;
}

}  // namespace

std::vector<Node> connect(std::vector<Draft> drafts, Problems& problems) {
  const std::vector<std::size_t> order = order_drafts(drafts, problems);
  for (const std::size_t i : order) check_stages(drafts[i], drafts, problems);

  std::vector<Node> nodes;
  std::vector<std::optional<std::size_t>> source(drafts.size());  // The node behind each draft.
  for (const std::size_t i : order) {
    Draft& draft = drafts[i];
    if (draft.junction) {
      if (!draft.links.empty()) source[i] = source[draft.links[0].from];
    } else if (draft.node.schema != nullptr) {
      for (const Link& link : draft.links) {
        if (source[link.from]) draft.node.wires.push_back({link.port.name, *source[link.from]});
      }
      source[i] = nodes.size();
      nodes.push_back(std::move(draft.node));
    }
  }
  return nodes;
}

}  // namespace seamline::graph
