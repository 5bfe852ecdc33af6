#include "graph/schema.h"

#include <algorithm>

namespace seamline::graph {
namespace {

template <class Item>
const Item* find_named(const std::vector<Item>& items, std::string_view name) {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const Item& item) { return item.name == name; });
  return found == items.end() ? nullptr : &*found;
}

}  // namespace

const std::vector<std::string>& kind_names() {
  static const std::vector<std::string> names{"general", "cut", "flatten", "fit", "unfold"};
  return names;
}

const std::vector<std::string>& type_names() {
  static const std::vector<std::string> names{"boolean", "integer", "number", "length", "share", "angle",
                                              "text",    "choice",  "file",   "output", "node"};
  return names;
}

const std::vector<std::string>& list_names() {
  static const std::vector<std::string> names{"no", "values", "pairs"};
  return names;
}

const std::vector<std::string>& stage_names() {
  static const std::vector<std::string> names{"mesh", "seamed", "flat", "sheets"};
  return names;
}

std::string name_of(Kind kind) { return kind_names().at(static_cast<std::size_t>(kind)); }
std::string name_of(Type type) { return type_names().at(static_cast<std::size_t>(type) - 1); }
std::string name_of(List list) { return list_names().at(static_cast<std::size_t>(list)); }

std::string name_of(Stage stage) {
  if (stage == Stage::nothing) return "nothing";
  if (stage == Stage::same) return "same";
  return stage_names().at(static_cast<std::size_t>(stage) - 1);
}

const Port* Schema::port(std::string_view wanted) const { return find_named(ports, wanted); }
const Parameter* Schema::parameter(std::string_view wanted) const { return find_named(parameters, wanted); }

std::vector<std::string> Schema::parameter_names() const {
  std::vector<std::string> names;
  for (const Parameter& p : parameters) names.push_back(p.name);
  return names;
}

std::vector<std::string> Schema::attribute_names() const {
  std::vector<std::string> names = parameter_names();
  for (const Port& p : ports) names.push_back(p.name);
  return names;
}

bool is_name(std::string_view word) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  return !word.empty() && letter(word[0]) && std::all_of(word.begin(), word.end(), [&](char c) {
    return letter(c) || (c >= '0' && c <= '9') || c == '-' || c == '_';
  });
}

}  // namespace seamline::graph
