#include "graph/attributes.h"

#include <fmt/format.h>

#include <utility>

#include "base/words.h"
#include "graph/stand_in.h"

namespace seamline::graph {

Arguments AttributeReader::read(const Element& element, const Schema& schema, const Scope& scope,
                                const std::string& label) {
  Arguments arguments;
  std::set<std::string> named;
  const std::vector<std::string> known = schema.attribute_names();
  for (const Attribute& a : element.attributes) {
    if (a.name == "id" || (a.name == "graph" && element.tag == "use")) continue;
    const std::string name = respelt(a.name, known);
    if (!named.insert(name).second) {
      problems_.add(a.place, fmt::format("{}: '{}' is given twice", label, name));
    } else if (const Port* port = schema.port(name)) {
      arguments.references.push_back({*port, &a});
    } else if (schema.parameter(name) != nullptr) {
      arguments.givens[name] =
          binder_.substitute(a.text, scope, a.place, fmt::format("{}: {}: ", label, a.name));
    } else {
      std::vector<std::string> names = known;
      names.emplace_back("id");
      problems_.add(a.place, fmt::format("{}: unknown attribute '{}'{}", label, a.name,
                                         suggest(a.name, names, "it takes")));
    }
  }
  for (const Port& port : schema.ports) {
    if (port.optional || named.contains(port.name)) continue;
    problems_.add(element.place, fmt::format("{}: missing input '{}', which needs a node of stage {}", label,
                                             port.name, name_of(port.stage)));
  }
  return arguments;
}

Givens AttributeReader::overrides_for(const Draft& draft) const {
  Givens givens;
  for (const auto& [target, text] : request_.overrides) {
    const std::size_t dot = target.rfind('.');
    if (target.substr(0, dot) == draft.node.id)
      givens[target.substr(dot + 1)] = from_flag("--set " + target, text);
  }
  return givens;
}

void AttributeReader::complete(const Draft& draft, const Schema& schema, const Givens& overrides,
                               Givens& givens) {
  for (const auto& [written, given] : overrides) {
    const std::string name = respelt(written, schema.attribute_names());
    if (schema.parameter(name) == nullptr) {
      problems_.add(given.place, fmt::format("{} has no such parameter{}", draft.label,
                                             suggest(name, schema.parameter_names(), "it has")));
    }
    givens[name] = given;
  }
  for (const Parameter& parameter : schema.parameters) {
    if (parameter.fallback || find_given(givens, parameter.name) != nullptr) continue;
    problems_.add(draft.node.place, fmt::format("{}: missing parameter '{}'", draft.label, parameter.name));
  }
}

Arguments AttributeReader::of_node(const Element& element, const Scope& scope, Draft& draft) {
  Schema written = *draft.node.schema;
  const std::optional<Parameter> instead = stand_in_parameter(written);
  if (instead) written.parameters.push_back(*instead);
  Arguments arguments = read(element, written, scope, draft.label);
  Givens overrides = overrides_for(draft);
  if (instead) {
    auto cause = arguments.givens.extract(instead->name);
    const std::string set = respelt(instead->name, keys_of(overrides));
    if (overrides.contains(set)) cause = overrides.extract(set);
    const Callee callee = parse_callee(cause ? binder_.bind(*instead, cause.mapped()).text : "");
    if (!callee.type.empty()) stand_in(catalog_.schema(callee.type), request_, draft, arguments.givens);
    for (const auto& [name, text] : callee.parameters)
      arguments.givens[name] = {text, "", cause.mapped().place, cause.mapped().lead};
  }
  for (const Reference& reference : std::exchange(arguments.references, {})) {
    if (const Port* port = draft.node.schema->port(reference.port.name)) {
      arguments.references.push_back({*port, reference.attribute});
    } else {
      draft.node.warnings.push_back(
          fmt::format("{} does not take the input '{}'", draft.node.schema->name, reference.port.name));
    }
  }
  complete(draft, *draft.node.schema, overrides, arguments.givens);
  return arguments;
}

Arguments AttributeReader::of_use(const Element& element, const Schema& schema, const Scope& scope,
                                  const Draft& draft) {
  Arguments arguments = read(element, schema, scope, draft.label);
  complete(draft, schema, overrides_for(draft), arguments.givens);
  return arguments;
}

}  // namespace seamline::graph
