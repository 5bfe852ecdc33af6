#include "runtime/misses.h"

#include <nlohmann/json.hpp>
#include <utility>

namespace seamline::runtime {
namespace {

/// Without its hyphens. Empty if there is none.
std::string first_flag_in(const std::string& advice) {
  const std::size_t at = advice.find("--");
  return at == std::string::npos ? "" : advice.substr(at + 2, advice.find_first_of(" ,", at) - at - 2);
}

}  // namespace

std::optional<Misses::Miss> Misses::parse(const char* json) const {
  const nlohmann::json list = nlohmann::json::parse(json, nullptr, false);
  const auto is_text = [](const nlohmann::json& item) { return item.is_string(); };
  if (!list.is_array() || list.empty() || !std::all_of(list.begin(), list.end(), is_text))
    return std::nullopt;
  Miss miss{list[0].get<std::string>(), "", ""};
  for (std::size_t i = 1; i < list.size() && miss.advice.empty(); ++i) {
    const auto advice = list[i].get<std::string>();
    if (graph_.schema.parameter(first_flag_in(advice)) != nullptr) miss.advice = "; " + advice;
  }
  return miss;
}

bool Misses::takes(std::size_t node, const sl_event& event) {
  Said& said = nodes_[node];
  std::optional<Miss> announced = std::exchange(said.announced, std::nullopt);
  if (event.kind == SL_EVENT_DETAIL && event.name == limit_detail) {
    said.announced = parse(event.text);
    return said.announced.has_value();
  }
  if (event.kind != SL_EVENT_MISSED || !announced) return false;
  announced->text = event.text;
  said.misses.push_back(std::move(*announced));
  return true;
}

std::vector<std::string> Misses::deliver(std::size_t node, bool counts, NodeRecord& entry) {
  std::set<std::string> known;
  for (const graph::Wire& wire : graph_.nodes[node].wires)
    known.insert(nodes_[wire.from].subjects.begin(), nodes_[wire.from].subjects.end());
  Said& said = nodes_[node];
  said.subjects = known;
  std::vector<std::string> news;
  for (const Miss& miss : std::exchange(said.misses, {})) {
    if (!counts || known.contains(miss.subject)) {
      entry.notes.push_back((counts ? "said before: " : "set aside: ") + miss.text);
    } else {
      said.subjects.insert(miss.subject);
      news.push_back(miss.text + miss.advice);
    }
  }
  return news;
}

}  // namespace seamline::runtime
