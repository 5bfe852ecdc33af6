// A draft for each node of a graph and of its subgraphs, linked by their ids.
#include <fmt/format.h>

#include "base/words.h"
#include "graph/attributes.h"
#include "graph/graph_files.h"

namespace seamline::graph {
namespace {

constexpr std::size_t max_nodes = 10000;

/// References that wait for the end of their file, each with its draft.
using Pending = std::vector<std::pair<std::size_t, Reference>>;

class Expander {
 public:
  Expander(const Request& request, Catalog& catalog, Problems& problems)
      : request_(request), catalog_(catalog), problems_(problems) {}

  std::vector<Draft> run(Schema& schema) {
    const Document* document = files_.open(request_.file);
    if (document == nullptr) return {};
    schema = document->schema;
    const Givens givens = binder_.from_flags(schema);
    if (request_.complete && !schema.ports.empty()) {
      problems_.add(document->places.at(schema.ports[0].name),
                    "a graph with an <input> runs only through <use>");
    }
    if (document->elements.empty()) problems_.add({request_.file}, "the graph has no nodes");
    expand(*document, "", givens, {});
    if (!request_.input.empty() && !binder_.is_input_used() && problems_.empty()) {
      problems_.add({request_.file}, fmt::format("the graph does not use ${{input}}, so {} would be ignored",
                                                 in_quotes(request_.input)));
    }
    report_unused_overrides();
    return std::move(drafts_);
  }

 private:
  void report_unused_overrides() {
    for (const auto& [target, text] : request_.overrides) {
      const std::string id = target.substr(0, target.rfind('.'));
      if (!seen_ids_.contains(id)) {
        problems_.add({"--set " + target},
                      fmt::format("there is no node {}{}", in_quotes(id),
                                  suggest(id, {seen_ids_.begin(), seen_ids_.end()}, "there are")));
      }
    }
  }

  void add_node(const Element& element, const Scope& scope, std::size_t draft, Pending& pending) {
    Draft& entry = drafts_[draft];
    try {
      entry.node.schema = &catalog_.schema(element.tag);
    } catch (const BadValue& error) {
      const std::string hint =
          element.tag.find('.') != std::string::npos
              ? ""
              : did_you_mean(element.tag, {"description", "param", "input", "output", "use"});
      problems_.add(element.place, hint.empty() ? fmt::format("{}: {}", entry.label, error.what())
                                                : fmt::format("unknown element <{}>{}", element.tag, hint));
      entry.broken = true;
      return;
    }
    const Arguments arguments = attributes_.of_node(element, scope, entry);
    for (const Reference& reference : arguments.references) pending.emplace_back(draft, reference);
    const Schema& schema = *entry.node.schema;
    entry.node.output = schema.output;
    bool known = true;
    for (const Parameter& parameter : schema.parameters) {
      const Given fallback{parameter.fallback.value_or(""), scope.folder(), element.place,
                           fmt::format("{}: {}: ", entry.label, parameter.name),
                           parameter.fallback.has_value()};
      const Given* given = find_given(arguments.givens, parameter.name);
      known &=
          (entry.node.values[parameter.name] = binder_.bind(parameter, given != nullptr ? *given : fallback))
              .known;
    }
    if (known) hear_objection(entry, arguments.givens);
  }

  /// A flag that reaches several nodes may draw the same objection from each. Only the first is reported.
  void hear_objection(const Draft& draft, const Givens& givens) {
    const auto [place, objection] =
        placed(catalog_.objection(*draft.node.schema, draft.node.values), draft.node.values);
    if (objection.empty()) return;
    if (!place.file.empty()) return problems_.add(place, objection);
    bool repeated = false;
    for (const auto& [name, given] : givens) {
      if (!is_from_flag(given, request_)) continue;
      repeated |=
          objectors_.try_emplace({given.variable, objection}, draft.node.id).first->second != draft.node.id;
    }
    if (!repeated) problems_.add(draft.node.place, fmt::format("{}: {}", draft.label, objection));
  }

  /// The document that a <use> names. Throws BadValue; returns null if the reason is reported already.
  const Document* find_subgraph(const Element& element, const Scope& scope, const std::string& label) {
    const Attribute* attribute = element.find("graph");
    if (attribute == nullptr) throw BadValue("<use> needs graph=\"FILE\"");
    const Given given = binder_.substitute(attribute->text, scope, attribute->place, label + ": graph: ");
    return given.known ? files_.find(std::string(trimmed(given.text)), given.folder) : nullptr;
  }

  /// The draft of a <use> is the junction for its output. Each of its inputs gets one too.
  void add_use(const Element& element, const Scope& scope, std::size_t draft, Pending& pending) {
    const std::string label = drafts_[draft].label;
    const Document* document = nullptr;
    try {
      document = find_subgraph(element, scope, label);
    } catch (const BadValue& error) {
      problems_.add(element.place, fmt::format("{}: {}", label, error.what()));
    }
    drafts_[draft].junction = true;
    drafts_[draft].broken = document == nullptr;
    if (document == nullptr) return;
    drafts_[draft].node.output = document->schema.output;
    const Arguments arguments = attributes_.of_use(element, document->schema, scope, drafts_[draft]);
    const auto inputs = expand(*document, drafts_[draft].node.id + "/", arguments.givens, draft);
    for (const Reference& reference : arguments.references) {
      const std::size_t junction = inputs.at(reference.port.name);
      drafts_[junction].label = label;
      pending.emplace_back(junction, reference);
    }
  }

  std::size_t add_draft(const std::string& id, const std::string& label, const Place& place) {
    Draft& draft = drafts_.emplace_back();
    draft.node.id = id;
    draft.node.place = place;
    draft.label = label;
    return drafts_.size() - 1;
  }

  std::size_t add_element(const Element& element, Scope& scope, std::map<std::string, int>& unnamed) {
    const Attribute* attribute = element.find("id");
    std::string id = attribute != nullptr ? std::string(trimmed(attribute->text)) : element.tag;
    if (attribute == nullptr) {
      if (element.tag == "use") id = "use.graph";  // With a dot, like a type: no id can equal it.
      if (const int count = ++unnamed[id]; count > 1) id += fmt::format("#{}", count);
    }
    const std::string full = scope.prefix + id;
    const std::string label = attribute != nullptr ? fmt::format("node '{}' ({})", full, element.tag)
                                                   : fmt::format("node '{}'", full);
    const std::size_t draft = add_draft(full, label, element.place);
    seen_ids_.insert(full);
    if (attribute == nullptr) return draft;
    if (!is_name(id)) {
      problems_.add(attribute->place,
                    label + ": an id starts with a letter, and has only letters, digits, - and _");
    }
    if (const auto [first, fresh] = scope.ids.emplace(id, draft); !fresh) {
      problems_.add(attribute->place, fmt::format("{}: duplicate id '{}', first used on line {}", label, id,
                                                  drafts_[first->second].node.place.line));
    }
    return draft;
  }

  void resolve(const Reference& reference, const Scope& scope, Draft& draft) {
    const Place& place = reference.attribute->place;
    const std::string lead = fmt::format("{}: {}: ", draft.label, reference.port.name);
    const Given given = binder_.substitute(reference.attribute->text, scope, place, lead);
    if (!given.known) return;
    const std::vector<std::string> ids = split(given.text, " \t\n,");
    if (ids.empty() && !reference.port.optional)
      problems_.add(place, lead + "missing input: it names no node");
    if (ids.size() > 1 && !reference.port.many)
      problems_.add(place, fmt::format("{}takes one node, not {}", lead, ids.size()));
    for (const std::string& id : ids) {
      auto found = scope.ids.find(id);
      if (found == scope.ids.end()) found = scope.ids.find(respelt(id, keys_of(scope.ids)));
      if (found != scope.ids.end()) {
        draft.links.push_back({reference.port, found->second, place});
      } else {
        problems_.add(place, fmt::format("{}there is no node {}{}", lead, in_quotes(id),
                                         suggest(id, keys_of(scope.ids), "there are")));
      }
    }
  }

  /// Adds one use of `document`, and returns the junctions of its inputs.
  std::map<std::string, std::size_t> expand(const Document& document, const std::string& prefix,
                                            const Givens& givens, std::optional<std::size_t> output) {
    files_.enter(document);
    Scope scope{document, prefix, {}, {}};
    binder_.bind_scope(scope, givens);
    for (const Port& port : document.schema.ports) {
      const std::size_t draft = add_draft(prefix + port.name, "<input>", document.places.at(port.name));
      drafts_[draft].junction = true;
      drafts_[draft].node.output = port.stage;
      scope.ids[port.name] = draft;
    }
    auto inputs = scope.ids;

    Pending pending;
    std::map<std::string, int> unnamed;
    for (const Element& element : document.elements) {
      if (++element_count_ > max_nodes) {
        if (element_count_ == max_nodes + 1)
          problems_.add(element.place, fmt::format("the graph has more than {} nodes", max_nodes));
        break;
      }
      const std::size_t draft = add_element(element, scope, unnamed);
      element.tag == "use" ? add_use(element, scope, draft, pending)
                           : add_node(element, scope, draft, pending);
    }
    if (document.output) {
      if (!output) {
        output = add_draft("<output>", "<output>", document.output->place);
        drafts_[*output].junction = true;
      }
      pending.emplace_back(*output, Reference{{"from", ""}, &*document.output});
    }
    for (const auto& [draft, reference] : pending) {
      if (element_count_ <= max_nodes) resolve(reference, scope, drafts_[draft]);
    }
    files_.leave();
    return inputs;
  }

  const Request& request_;
  Catalog& catalog_;
  Problems& problems_;
  GraphFiles files_{request_.shipped_folder, problems_};
  Binder binder_{request_, catalog_, problems_};
  AttributeReader attributes_{request_, catalog_, binder_, problems_};
  std::vector<Draft> drafts_;
  std::set<std::string> seen_ids_;
  std::size_t element_count_ = 0;
  std::map<std::pair<std::string, std::string>, std::string> objectors_;  ///< By flag and objection.
};

}  // namespace

std::vector<Draft> expand(const Request& request, Catalog& catalog, Schema& schema, Problems& problems) {
  return Expander(request, catalog, problems).run(schema);
}

}  // namespace seamline::graph
