// From flags, defaults and texts with ${...} to the values of parameters.
#pragma once

#include <filesystem>

#include "graph/document.h"
#include "graph/graph.h"

namespace seamline::graph {

/// The text for a parameter, after ${...} is replaced.
struct Given {
  std::string text;
  std::string folder;  ///< Where its relative paths start.
  Place place;
  std::string lead;  ///< What a message about it starts with.
  bool known = true;
  std::string variable;  ///< The parameter's name, if the text was just ${name}.
  ListFiles files;       ///< Those of the parameters in it.
};

using Givens = std::map<std::string, Given>;

Given from_flag(const std::string& flag, const std::string& text);
/// A blank value counts as not given, so that an unset parameter can be handed on.
const Given* find_given(const Givens& givens, const std::string& name);
/// Whether it just hands on a parameter that the command line sets.
bool is_from_flag(const Given& given, const Request& request);

/// One use of one file: its own parameters and ids.
struct Scope {
  const Document& document;
  std::string prefix;
  Values values;
  std::map<std::string, std::size_t> ids;

  std::string folder() const { return std::filesystem::path(document.file).parent_path().string(); }
};

template <class Map>
std::vector<std::string> keys_of(const Map& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (const auto& entry : map) keys.push_back(entry.first);
  return keys;
}

/// What is wrong goes to the problems, and leaves a text or value that is not known.
class Binder {
 public:
  Binder(const Request& request, Catalog& catalog, Problems& problems)
      : request_(request), catalog_(catalog), problems_(problems) {}

  /// What the command line gives the outermost graph.
  Givens from_flags(const Schema& schema);
  Given substitute(std::string_view text, const Scope& scope, const Place& place, const std::string& lead);
  Value bind(const Parameter& parameter, const Given& given);
  /// Gives each parameter of the scope's document its value.
  void bind_scope(Scope& scope, const Givens& givens);

  bool is_input_used() const { return input_used_; }

 private:
  void append_variable(const std::string& written, const Scope& scope, bool leads, Given& given);

  const Request& request_;
  Catalog& catalog_;
  Problems& problems_;
  bool input_used_ = false;
};

}  // namespace seamline::graph
