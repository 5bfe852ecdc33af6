// From what a user writes to what a node gets.
#pragma once

#include <map>
#include <memory>

#include "graph/problems.h"
#include "graph/schema.h"

namespace seamline::graph {

/// A file that a list of texts was read from.
struct ListFile {
  std::string path;
  std::string content;
};
using ListFiles = std::vector<std::shared_ptr<const ListFile>>;

struct Value {
  std::string text;             ///< Empty if unset. Paths to read start at the working directory.
  std::vector<double> numbers;  ///< In millimetres, fractions and radians.
  std::vector<std::int64_t> keys;
  bool known = true;  ///< False while checking a graph whose command line is not there.
  ListFiles files;    ///< Where lines of the text come from.
};

using Values = std::map<std::string, Value>;

/// Says what is wrong with a value, but not where it stands.
class BadValue : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a node says about a line of a parameter starts with "NAME:LINE: ".
struct LineFault {
  Place place;  ///< Without a file, unless the line comes from one.
  std::string message;
};

/// Takes that start off the message, if it has one.
LineFault placed(const std::string& message, const Values& values);

/// The file that `path` means in a graph that lies in `folder`. It may have Windows separators.
std::string resolved(std::string_view path, const std::string& folder);

/// Files are found relative to `folder`. A list may be "@file". Blank text gives an unset value.
Value parse_value(const Parameter& parameter, std::string_view text, const std::string& folder);

/// Throws BadValue if a range, the choices or the default do not suit the type.
void check_declaration(const Parameter& parameter);

/// The value of a parameter of type node: "flatten.bff shape=rectangle corners=1 5 9 13".
struct Callee {
  std::string type;
  std::vector<std::pair<std::string, std::string>> parameters;
};

Callee parse_callee(std::string_view text);

/// Throws BadValue unless `path` stays below the output folder. Returns its normal form.
std::string checked_output_path(std::string_view path);

/// Whether `name` is the output `pattern`, in which one `*` stands for any part of a file's name.
bool output_matches(std::string_view pattern, std::string_view name);

}  // namespace seamline::graph
