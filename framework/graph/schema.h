// What node types and graphs declare about their ports and parameters.
#pragma once

#include <optional>
#include <seamline/types.hpp>
#include <string>
#include <vector>

namespace seamline::graph {

enum class Kind : std::uint32_t {
  general = SL_KIND_GENERAL,
  cut = SL_KIND_CUT,
  flatten = SL_KIND_FLATTEN,
  fit = SL_KIND_FIT,
  unfold = SL_KIND_UNFOLD,
};

enum class Type : std::uint32_t {
  boolean = SL_TYPE_BOOLEAN,
  integer = SL_TYPE_INTEGER,
  number = SL_TYPE_NUMBER,
  length = SL_TYPE_LENGTH,
  share = SL_TYPE_SHARE,
  angle = SL_TYPE_ANGLE,
  text = SL_TYPE_TEXT,
  choice = SL_TYPE_CHOICE,
  file = SL_TYPE_FILE,
  output = SL_TYPE_OUTPUT,
  node = SL_TYPE_NODE,
};

enum class List : std::uint32_t { no = SL_LIST_NO, values = SL_LIST_VALUES, pairs = SL_LIST_PAIRS };

/// The words for these in files, in the order of the enumerators, without Stage::nothing and Stage::same.
const std::vector<std::string>& kind_names();
const std::vector<std::string>& type_names();
const std::vector<std::string>& list_names();
const std::vector<std::string>& stage_names();

std::string name_of(Kind kind);
std::string name_of(Type type);
std::string name_of(List list);
std::string name_of(Stage stage);

struct Port {
  std::string name;
  std::string help;
  Stage stage = Stage::mesh;
  bool optional = false;
  bool many = false;
};

struct Parameter {
  std::string name;
  std::string help;
  Type type = Type::text;
  List list = List::no;
  std::optional<std::string> fallback;  ///< Null: required. Empty: may stay unset.
  std::string minimum;
  std::string maximum;
  std::vector<std::string> choices;
};

/// The outside of a node type, or of a graph.
struct Schema {
  std::string name;
  std::string help;
  Kind kind = Kind::general;
  Stage output = Stage::nothing;
  std::vector<Port> ports;
  std::vector<Parameter> parameters;

  const Port* port(std::string_view wanted) const;
  const Parameter* parameter(std::string_view wanted) const;
  std::vector<std::string> parameter_names() const;
  /// Those of the ports and the parameters.
  std::vector<std::string> attribute_names() const;
};

/// Letters, digits, hyphens and underscores, starting with a letter.
bool is_name(std::string_view word);

}  // namespace seamline::graph
