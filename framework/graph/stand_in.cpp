#include "graph/stand_in.h"

#include <fmt/format.h>

#include "base/words.h"

namespace seamline::graph {
namespace {

/// Whether a stand-in gets an attribute that was written for another type. A constant tunes just that type,
/// but a parameter of the graph is the user's wish.
bool goes_on(const Parameter& own, const Given& given, const Parameter* other) {
  if (given.variable.empty() || other == nullptr || other->type != own.type || other->list != own.list)
    return false;
  const std::string word = respelt(trimmed(given.text), other->choices);
  return other->type != Type::choice || std::count(other->choices.begin(), other->choices.end(), word) > 0;
}

}  // namespace

std::optional<Parameter> stand_in_parameter(const Schema& schema) {
  if (schema.kind == Kind::general || schema.parameter(stand_in_attribute) != nullptr ||
      schema.port(stand_in_attribute) != nullptr)
    return {};
  return Parameter{.name = stand_in_attribute,
                   .help = "Another type of this kind to run in its place, with any parameters for it.",
                   .type = Type::node,
                   .fallback = "",
                   .choices = {name_of(schema.kind)}};
}

void stand_in(const Schema& other, const Request& request, Draft& draft, Givens& givens) {
  const Schema& own = *draft.node.schema;
  draft.node.schema = &other;
  draft.label = fmt::format("node '{}' ({})", draft.node.id, other.name);
  if (&own == &other) return;
  for (const Parameter& parameter : own.parameters) {
    const Given* given = find_given(givens, parameter.name);
    if (given != nullptr && goes_on(parameter, *given, other.parameter(parameter.name))) continue;
    if (given != nullptr && is_from_flag(*given, request) && parameter.type != Type::node)
      draft.node.warnings.push_back(fmt::format("{} does not take --{}", other.name, given->variable));
    givens.erase(parameter.name);
  }
}

}  // namespace seamline::graph
