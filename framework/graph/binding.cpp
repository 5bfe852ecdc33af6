#include "graph/binding.h"

#include <fmt/format.h>

#include "base/words.h"

namespace seamline::graph {
namespace {

constexpr std::size_t max_text = std::size_t{16} << 20;  // Each level of ${a}${a} doubles a text.

}  // namespace

Given from_flag(const std::string& flag, const std::string& text) {
  Given given;
  given.text = text;
  given.place.file = flag;
  return given;
}

const Given* find_given(const Givens& givens, const std::string& name) {
  const auto found = givens.find(name);
  return found == givens.end() || (found->second.known && trimmed(found->second.text).empty())
             ? nullptr
             : &found->second;
}

bool is_from_flag(const Given& given, const Request& request) {
  return std::any_of(request.parameters.begin(), request.parameters.end(),
                     [&](const auto& flag) { return flag.first == given.variable; });
}

Value bind_value(const Parameter& parameter, std::string_view text, const std::string& folder,
                 Catalog& catalog) {
  Value value = parse_value(parameter, text, folder);
  if (parameter.type != Type::node || value.text.empty()) return value;
  const Callee callee = parse_callee(value.text);
  const Schema& schema = catalog.schema(callee.type);
  const std::string kind = name_of(schema.kind);
  if (!parameter.choices.empty() &&
      std::count(parameter.choices.begin(), parameter.choices.end(), kind) == 0) {
    throw BadValue(
        fmt::format("'{}' is a node of kind {}, not {}", callee.type, kind, join(parameter.choices, " or ")));
  }
  value.text = callee.type;
  for (const auto& [name, given] : callee.parameters) {
    const Parameter* own = schema.parameter(name);
    if (own == nullptr) {
      throw BadValue(fmt::format("{} has no parameter '{}'{}", callee.type, name,
                                 suggest(name, schema.parameter_names(), "it has")));
    }
    value.text += fmt::format(" {}={}", name, bind_value(*own, given, folder, catalog).text);
  }
  return value;
}

Givens Binder::from_flags(const Schema& schema) {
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
  return givens;
}

void Binder::append_variable(const std::string& written, const Scope& scope, bool leads, Given& given) {
  const std::string name =
      scope.values.contains(written) ? written : respelt(respelt(written, keys_of(scope.values)), {"input"});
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
    for (const auto& file : found->second.files) {
      if (std::ranges::count(given.files, file) == 0) given.files.push_back(file);
    }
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

Given Binder::substitute(std::string_view text, const Scope& scope, const Place& place,
                         const std::string& lead) {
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

Value Binder::bind(const Parameter& parameter, const Given& given) {
  try {
    if (given.known) {
      Value value = bind_value(parameter, given.text, given.folder, catalog_);
      value.files.insert(value.files.end(), given.files.begin(), given.files.end());
      return value;
    }
  } catch (const BadValue& error) {
    problems_.add(given.place, given.lead + error.what());
  }
  return {"", {}, {}, false};
}

void Binder::bind_scope(Scope& scope, const Givens& givens) {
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

}  // namespace seamline::graph
