#include <fmt/core.h>

#include <filesystem>

#include "base/words.h"
#include "graph/document.h"
#include "graph/draft.h"

namespace seamline::graph {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_nodes = 10000;
constexpr std::size_t max_depth = 32;
constexpr std::size_t max_text = std::size_t{16} << 20;  // Each level of ${a}${a} doubles a text.

/// The text for a parameter, after ${...} is replaced.
struct Given {
  std::string text;
  std::string folder;  ///< Where its relative paths start.
  Place place;
  std::string lead;  ///< What a message about it starts with.
  bool known = true;
  std::string variable;  ///< The parameter's name, if the text was just ${name}.
};

using Givens = std::map<std::string, Given>;

Given from_flag(const std::string& flag, const std::string& text) {
  Given given;
  given.text = text;
  given.place.file = flag;
  return given;
}

/// One use of one file: its own parameters and ids.
struct Scope {
  const Document& document;
  std::string prefix;
  Values values;
  std::map<std::string, std::size_t> ids;

  std::string folder() const { return fs::path(document.file).parent_path().string(); }
};

/// An attribute that names nodes, which may stand further down in the file.
struct Reference {
  std::size_t draft;
  Port port;
  const Attribute* attribute;
};

template <class Map>
std::vector<std::string> keys_of(const Map& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (const auto& entry : map) keys.push_back(entry.first);
  return keys;
}

class Expander {
 public:
  Expander(const Request& request, Catalog& catalog, Problems& problems)
      : request_(request), catalog_(catalog), problems_(problems) {}

  std::vector<Draft> run(Schema& schema) {
    const Document* document = open(request_.file);
    if (document == nullptr) return {};
    schema = document->schema;
    Givens givens;
    for (const auto& [written, text] : request_.parameters) {
      const std::string name = respelt(written, schema.parameter_names());
      if (schema.parameter(name) == nullptr) {
        std::string hint = did_you_mean(name, schema.parameter_names());
        if (hint.empty()) hint = did_you_mean("--" + name, request_.flags);
        if (hint.empty()) hint = suggest(name, schema.parameter_names(), "it has");
        problems_.add({"--" + name}, fmt::format("graph '{}' has no such parameter{}", schema.name, hint));
      }
      const Parameter* parameter = schema.parameter(name);
      const bool adds = givens.contains(name) && parameter != nullptr && parameter->type == Type::text &&
                        parameter->list != List::no;
      givens[name] = from_flag("--" + name, adds ? givens[name].text + "\n" + text : text);
    }
    if (request_.complete && !schema.ports.empty()) {
      problems_.add(document->places.at(schema.ports[0].name),
                    "a graph with an <input> runs only through <use>");
    }
    if (document->elements.empty()) problems_.add({request_.file}, "the graph has no nodes");
    expand(*document, "", givens, {});
    if (!request_.input.empty() && !input_used_ && problems_.empty()) {
      problems_.add({request_.file}, fmt::format("the graph does not use ${{input}}, so {} would be ignored",
                                                 in_quotes(request_.input)));
    }
    report_unused_overrides();
    return std::move(drafts_);
  }

 private:
  const Document* open(const std::string& file) {
    const auto [entry, fresh] = documents_.try_emplace(file);
    if (fresh) entry->second = read_document(file, problems_);
    return entry->second ? &*entry->second : nullptr;
  }

  // ---- Parameters

  void append_variable(const std::string& written, const Scope& scope, bool leads, Given& given) {
    const std::string name = scope.values.contains(written)
                                 ? written
                                 : respelt(respelt(written, keys_of(scope.values)), {"input"});
    bool is_path = true;
    if (name == "input") {
      if (request_.input.empty() && request_.complete && !input_used_) {
        problems_.add(given.place, given.lead + "${input} needs a MESH on the command line");
      }
      input_used_ = true;
      given.text += request_.input;
      given.known &= !request_.input.empty();
    } else if (const auto found = scope.values.find(name); found != scope.values.end()) {
      given.text += found->second.text;
      given.known &= found->second.known;
      const Type type = scope.document.schema.parameter(name)->type;
      is_path = type == Type::file || type == Type::node;  // A node's parameters may name files.
    } else {
      std::vector<std::string> names = keys_of(scope.values);
      names.emplace_back("input");
      throw BadValue(fmt::format("unknown parameter {} in ${{...}}{}", in_quotes(name),
                                 suggest(name, names, "there are")));
    }
    if (is_path && leads) given.folder.clear();  // That path has been resolved already.
  }

  Given substitute(std::string_view text, const Scope& scope, const Place& place, const std::string& lead) {
    Given given{"", scope.folder(), place, lead};
    if (text.starts_with("${") && text.find('}') == text.size() - 1)
      given.variable = trimmed(text.substr(2, text.size() - 3));
    for (std::size_t at = 0; at < text.size();) {
      try {
        if (text.substr(at).starts_with("$${")) {
          given.text += "${";
          at += 3;
        } else if (text.substr(at).starts_with("${")) {
          const std::size_t begin = at + 2;
          const std::size_t end = text.find('}', begin);
          at = std::min(end, text.size()) + 1;
          if (end == std::string_view::npos) throw BadValue("'${' is not closed");
          append_variable(std::string(trimmed(text.substr(begin, end - begin))), scope,
                          given.text.empty() || given.text == "@", given);
        } else {
          given.text += text[at++];
        }
        if (given.text.size() > max_text) {
          at = text.size();
          throw BadValue("the value is longer than the limit of 16 MiB");
        }
      } catch (const BadValue& error) {
        problems_.add(place, lead + error.what());
        given.known = false;
      }
    }
    return given;
  }

  Value bind(const Parameter& parameter, const Given& given) {
    try {
      if (given.known) return bind_value(parameter, given.text, given.folder, catalog_);
    } catch (const BadValue& error) {
      problems_.add(given.place, given.lead + error.what());
    }
    return {"", {}, {}, false};
  }

  /// A blank value counts as not given, so that an unset parameter can be handed on.
  static const Given* find_given(const Givens& givens, const std::string& name) {
    const auto found = givens.find(name);
    return found == givens.end() || (found->second.known && trimmed(found->second.text).empty())
               ? nullptr
               : &found->second;
  }

  void bind_scope(Scope& scope, const Givens& givens) {
    for (const Parameter& parameter : scope.document.schema.parameters) {
      const Place& place = scope.document.places.at(parameter.name);
      Value value{"", {}, {}, false};
      if (scope.document.faulty.contains(parameter.name)) {
        // Stays unknown, which keeps its uses quiet.
      } else if (const Given* given = find_given(givens, parameter.name)) {
        value = bind(parameter, *given);
      } else if (parameter.fallback) {
        value = bind(parameter, substitute(*parameter.fallback, scope, place,
                                           fmt::format("<param> '{}': ", parameter.name)));
      } else if (scope.prefix.empty() && request_.complete) {
        problems_.add(place, fmt::format("parameter '{0}' has no default; give --{0}", parameter.name));
      }
      scope.values[parameter.name] = std::move(value);
    }
  }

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

  // ---- Attributes

  /// Sorts an element's attributes into parameters and references.
  Givens read_attributes(const Element& element, const Schema& schema, const Scope& scope, std::size_t draft,
                         std::vector<Reference>& references) {
    const std::string& label = drafts_[draft].label;
    Givens givens;
    std::set<std::string> named;
    const std::vector<std::string> known = schema.attribute_names();
    for (const Attribute& a : element.attributes) {
      if (a.name == "id" || (a.name == "graph" && element.tag == "use")) continue;
      const std::string name = respelt(a.name, known);
      if (!named.insert(name).second) {
        problems_.add(a.place, fmt::format("{}: '{}' is given twice", label, name));
      } else if (const Port* port = schema.port(name)) {
        references.push_back({draft, *port, &a});
      } else if (schema.parameter(name) != nullptr) {
        givens[name] = substitute(a.text, scope, a.place, fmt::format("{}: {}: ", label, a.name));
      } else {
        std::vector<std::string> names = known;
        names.emplace_back("id");
        problems_.add(a.place, fmt::format("{}: unknown attribute '{}'{}", label, a.name,
                                           suggest(a.name, names, "it takes")));
      }
    }
    for (const Port& port : schema.ports) {
      if (port.optional || named.contains(port.name)) continue;
      problems_.add(element.place, fmt::format("{}: missing input '{}', which needs a node of stage {}",
                                               label, port.name, name_of(port.stage)));
    }
    return givens;
  }

  /// What --set says of one node, by the parameter's name as it is written.
  Givens overrides_for(const Draft& draft) const {
    Givens givens;
    for (const auto& [target, text] : request_.overrides) {
      const std::size_t dot = target.rfind('.');
      if (target.substr(0, dot) == draft.node.id)
        givens[target.substr(dot + 1)] = from_flag("--set " + target, text);
    }
    return givens;
  }

  /// Applies the overrides, and finds what is still missing.
  void complete(const Draft& draft, const Schema& schema, const Givens& overrides, Givens& givens) {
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

  // ---- Stand-ins

  /// Whether a stand-in gets an attribute that was written for another type. A constant tunes just that type,
  /// but a parameter of the graph is the user's wish.
  static bool goes_on(const Parameter& own, const Given& given, const Parameter* other) {
    if (given.variable.empty() || other == nullptr || other->type != own.type || other->list != own.list)
      return false;
    const std::string word = respelt(trimmed(given.text), other->choices);
    return other->type != Type::choice || std::count(other->choices.begin(), other->choices.end(), word) > 0;
  }

  /// Makes a draft run `callee`, and changes its parameters to suit.
  void stand_in(const Callee& callee, const Given& cause, Draft& draft, Givens& givens) {
    const Schema& own = *draft.node.schema;
    const Schema& other = catalog_.schema(callee.type);
    draft.node.schema = &other;
    draft.label = fmt::format("node '{}' ({})", draft.node.id, other.name);
    for (const Parameter& parameter : own.parameters) {
      const Given* given = find_given(givens, parameter.name);
      if (&own == &other || (given != nullptr && goes_on(parameter, *given, other.parameter(parameter.name))))
        continue;
      const auto is_its_flag = [&](const auto& flag) { return flag.first == given->variable; };
      if (given != nullptr &&
          std::any_of(request_.parameters.begin(), request_.parameters.end(), is_its_flag) &&
          parameter.type != Type::node)
        draft.node.warnings.push_back(fmt::format("{} does not take --{}", other.name, given->variable));
      givens.erase(parameter.name);
    }
    for (const auto& [name, text] : callee.parameters) givens[name] = {text, "", cause.place, cause.lead};
  }

  /// read_attributes() and complete() for a node, whose type this may change.
  Givens read_node(const Element& element, const Scope& scope, std::size_t draft,
                   std::vector<Reference>& references) {
    Draft& entry = drafts_[draft];
    Schema written = *entry.node.schema;
    const std::optional<Parameter> instead = stand_in_parameter(written);
    if (instead) written.parameters.push_back(*instead);
    std::vector<Reference> own;
    Givens givens = read_attributes(element, written, scope, draft, own);
    Givens overrides = overrides_for(entry);
    if (instead) {
      auto cause = givens.extract(instead->name);
      const std::string set = respelt(instead->name, keys_of(overrides));
      if (overrides.contains(set)) cause = overrides.extract(set);
      const std::string text = cause ? bind(*instead, cause.mapped()).text : "";
      if (!text.empty()) stand_in(parse_callee(text), cause.mapped(), entry, givens);
    }
    for (const Reference& reference : own) {
      if (const Port* port = entry.node.schema->port(reference.port.name)) {
        references.push_back({draft, *port, reference.attribute});
      } else {
        entry.node.warnings.push_back(
            fmt::format("{} does not take the input '{}'", entry.node.schema->name, reference.port.name));
      }
    }
    complete(entry, *entry.node.schema, overrides, givens);
    return givens;
  }

  // ---- Nodes and subgraphs

  void add_node(const Element& element, const Scope& scope, std::size_t draft,
                std::vector<Reference>& references) {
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
    const Givens givens = read_node(element, scope, draft, references);
    const Schema& schema = *entry.node.schema;
    entry.node.output = schema.output;
    bool known = true;
    for (const Parameter& parameter : schema.parameters) {
      const Given fallback{parameter.fallback.value_or(""), scope.folder(), element.place,
                           fmt::format("{}: {}: ", entry.label, parameter.name),
                           parameter.fallback.has_value()};
      const Given* given = find_given(givens, parameter.name);
      known &=
          (entry.node.values[parameter.name] = bind(parameter, given != nullptr ? *given : fallback)).known;
    }
    if (!known) return;
    const std::string objection = catalog_.objection(schema, entry.node.values);
    if (!objection.empty()) problems_.add(element.place, fmt::format("{}: {}", entry.label, objection));
  }

  /// The document that a <use> names. Throws BadValue; returns null if the reason is reported already.
  const Document* find_subgraph(const Element& element, const Scope& scope, const std::string& label) {
    const Attribute* attribute = element.find("graph");
    if (attribute == nullptr) throw BadValue("<use> needs graph=\"FILE\"");
    const Given given = substitute(attribute->text, scope, attribute->place, label + ": graph: ");
    if (!given.known) return nullptr;
    const std::string name(trimmed(given.text));
    fs::path file = resolved(name, given.folder);
    std::error_code ignored;
    if (!fs::is_regular_file(file, ignored)) {
      const fs::path shipped = fs::path(request_.shipped_folder) / (name + ".xml");
      if (!fs::is_regular_file(shipped, ignored)) {
        std::vector<std::string> near;
        for (const auto& entry :
             fs::directory_iterator(file.has_parent_path() ? file.parent_path() : ".", ignored)) {
          if (entry.path().extension() == ".xml") near.push_back(entry.path().filename().string());
        }
        std::sort(near.begin(), near.end());
        throw BadValue(fmt::format("there is no graph '{}'{}", file.string(),
                                   did_you_mean(file.filename().string(), near)));
      }
      file = shipped;
    }
    for (auto outer = open_files_.begin(); outer != open_files_.end(); ++outer) {
      if (!fs::equivalent(*outer, file, ignored)) continue;
      throw BadValue(
          fmt::format("include cycle: {} -> {}", join({outer, open_files_.end()}, " -> "), *outer));
    }
    if (open_files_.size() > max_depth)
      throw BadValue(fmt::format("graphs are nested more than {} deep", max_depth));
    return open(file.string());
  }

  /// The draft of a <use> is the junction for its output. Each of its inputs gets one too.
  void add_use(const Element& element, const Scope& scope, std::size_t draft,
               std::vector<Reference>& references) {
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
    std::vector<Reference> own;
    Givens givens = read_attributes(element, document->schema, scope, draft, own);
    complete(drafts_[draft], document->schema, overrides_for(drafts_[draft]), givens);
    const auto inputs = expand(*document, drafts_[draft].node.id + "/", givens, draft);
    for (Reference& reference : own) {
      reference.draft = inputs.at(reference.port.name);
      drafts_[reference.draft].label = label;
      references.push_back(reference);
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

  void resolve(const Reference& reference, const Scope& scope) {
    Draft& draft = drafts_[reference.draft];
    const Place& place = reference.attribute->place;
    const std::string lead = fmt::format("{}: {}: ", draft.label, reference.port.name);
    const Given given = substitute(reference.attribute->text, scope, place, lead);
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
    open_files_.push_back(document.file);
    Scope scope{document, prefix, {}, {}};
    bind_scope(scope, givens);
    for (const Port& port : document.schema.ports) {
      const std::size_t draft = add_draft(prefix + port.name, "<input>", document.places.at(port.name));
      drafts_[draft].junction = true;
      drafts_[draft].node.output = port.stage;
      scope.ids[port.name] = draft;
    }
    auto inputs = scope.ids;

    std::vector<Reference> references;
    std::map<std::string, int> unnamed;
    for (const Element& element : document.elements) {
      if (++element_count_ > max_nodes) {
        if (element_count_ == max_nodes + 1)
          problems_.add(element.place, fmt::format("the graph has more than {} nodes", max_nodes));
        break;
      }
      const std::size_t draft = add_element(element, scope, unnamed);
      element.tag == "use" ? add_use(element, scope, draft, references)
                           : add_node(element, scope, draft, references);
    }
    if (document.output) {
      if (!output) {
        output = add_draft("<output>", "<output>", document.output->place);
        drafts_[*output].junction = true;
      }
      references.push_back({*output, {"from", ""}, &*document.output});
    }
    for (const Reference& reference : references) {
      if (element_count_ <= max_nodes) resolve(reference, scope);
    }
    open_files_.pop_back();
    return inputs;
  }

  const Request& request_;
  Catalog& catalog_;
  Problems& problems_;
  std::map<std::string, std::optional<Document>> documents_;
  std::vector<std::string> open_files_;
  std::vector<Draft> drafts_;
  std::set<std::string> seen_ids_;
  std::size_t element_count_ = 0;
  bool input_used_ = false;
};

}  // namespace

std::vector<Draft> expand(const Request& request, Catalog& catalog, Schema& schema, Problems& problems) {
  return Expander(request, catalog, problems).run(schema);
}

}  // namespace seamline::graph
