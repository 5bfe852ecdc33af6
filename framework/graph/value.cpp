#include "graph/value.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include <seamline/geometry/base/text.hpp>
#include "base/spelling.h"
#include "base/words.h"

namespace seamline::graph {
namespace {

bool is_numeric(Type type) { return type >= Type::integer && type <= Type::angle; }

double plain_number(std::string_view digits, std::string_view whole, std::string_view wanted) {
  if (const auto number = parse_number(trimmed(digits))) return *number;
  const char* hint =
      parse_with_comma(trimmed(digits)) ? "; write decimals with a point, and no thousands separator" : "";
  throw BadValue(fmt::format("{} is not {}{}", in_quotes(whole), wanted, hint));
}

/// The first unit is the one that a bare number has.
double with_unit(std::string_view word, std::span<const Unit> units, std::string_view wanted) {
  const std::size_t end = word.find_last_of("0123456789.") + 1;
  const double number = plain_number(word.substr(0, end), word, wanted);
  const std::string unit = lower_case(trimmed(word.substr(end)));
  if (unit.empty()) return number * units[0].factor;
  std::vector<std::string> names;
  for (const Unit& known : units) {
    if (known.name == unit) return number * known.factor;
    names.emplace_back(known.name);
  }
  throw BadValue(fmt::format("{} is not {}: the units are {}", in_quotes(word), wanted, join(names, ", ")));
}

double whole_number(std::string_view word) {
  constexpr double exact_limit = 9007199254740991.0;  // Beyond it a double skips whole numbers.
  const double number = plain_number(word, word, "a whole number");
  if (word.find_first_of(".eE") != std::string_view::npos) {  // "1.000" may mean a thousand.
    throw BadValue(fmt::format("{} is not a whole number written in digits alone", in_quotes(word)));
  }
  if (std::abs(number) > exact_limit) throw BadValue(fmt::format("{} is too large", in_quotes(word)));
  return number;
}

double share(std::string_view word) {
  constexpr std::string_view wanted = "a share such as 15%";
  if (word.ends_with('%')) return plain_number(word.substr(0, word.size() - 1), word, wanted) / 100;
  const double fraction = plain_number(word, word, wanted);
  if (std::abs(fraction) >= 1)
    throw BadValue(fmt::format("{} is ambiguous; did you mean '{}%'?", in_quotes(word), word));
  return fraction;
}

double amount(Type type, std::string_view word) {
  switch (type) {
    case Type::integer:
      return whole_number(word);
    case Type::length:
      return with_unit(word, length_units(), "a length such as 12mm");
    case Type::angle:
      return with_unit(word, angle_units(), "an angle such as 90deg");
    case Type::share:
      return share(word);
    default:
      return plain_number(word, word, "a number");
  }
}

double in_range(const Parameter& parameter, std::string_view word) {
  const double number = amount(parameter.type, word);
  if (!std::isfinite(number)) throw BadValue(fmt::format("{} is too large", in_quotes(word)));
  if (!parameter.minimum.empty() && number < amount(parameter.type, parameter.minimum)) {
    throw BadValue(fmt::format("{} is below the minimum of {}", in_quotes(word), parameter.minimum));
  }
  if (!parameter.maximum.empty() && number > amount(parameter.type, parameter.maximum)) {
    throw BadValue(fmt::format("{} is above the maximum of {}", in_quotes(word), parameter.maximum));
  }
  return number;
}

std::string with_slashes(std::string path) {
  std::replace(path.begin(), path.end(), '\\', '/');
  return path;
}

/// "0,5" can only be a half, but "1,500" may be one and a half or fifteen hundred.
std::string with_decimal_point(std::string_view word) {
  std::string text(word);
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos || text.find_first_of(",.", comma + 1) != std::string::npos ||
      text.find('.') < comma)
    return text;
  if (!parse_number(text.substr(0, comma)) || text.find_first_of("0123456789", comma) != comma + 1)
    return text;
  text[comma] = '.';
  if (!may_group_thousands(word)) return text;
  throw BadValue(fmt::format("{} is ambiguous: the comma may mark decimals or thousands; write {} or {}",
                             in_quotes(word), text, std::string(word).erase(comma, 1)));
}

void add_items(const Parameter& parameter, std::string_view text, Value& value,
               std::set<std::int64_t>& keys) {
  if (parameter.type == Type::text) {
    if (!trimmed(text).empty()) value.text.append(value.text.empty() ? "" : "\n").append(trimmed(text));
    return;
  }
  // Between whole numbers a comma can only separate. Elsewhere it might be a decimal comma.
  const bool commas = parameter.type == Type::integer && parameter.list == List::values;
  for (std::string& item : split(text, commas ? " \t\n;," : " \t\n;")) {
    if (item.ends_with(',')) item.pop_back();
    std::string_view word = item;
    if (parameter.list == List::pairs) {
      const std::size_t colon = word.find(':');
      if (colon == std::string_view::npos) {
        throw BadValue(fmt::format("{} is not a pair of the form KEY:VALUE", in_quotes(word)));
      }
      value.keys.push_back(static_cast<std::int64_t>(whole_number(word.substr(0, colon))));
      if (!keys.insert(value.keys.back()).second)
        throw BadValue(fmt::format("{} is given twice", value.keys.back()));
      word.remove_prefix(colon + 1);
    }
    value.numbers.push_back(in_range(parameter, word));
    value.text.append(value.text.empty() ? "" : " ").append(item);
  }
}

/// A spreadsheet's mark for a cell that it could not compute is no comment, or its row would vanish.
std::string_view without_comment(std::string_view line) {
  const std::size_t at = std::min(line.find('#'), line.size());
  for (const char* mark : {"#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"}) {
    if (line.substr(at).starts_with(mark)) return line;
  }
  return line.substr(0, at);
}

/// Calls visit(number, line without its comment) until that returns false.
template <class Visit>
void each_line(std::string_view content, const Visit& visit) {
  for (int number = 1; !content.empty(); ++number) {
    const std::string_view line = content.substr(0, content.find('\n'));
    content.remove_prefix(std::min(content.size(), line.size() + 1));
    if (!visit(number, without_comment(line))) return;
  }
}

/// Graphs hand a list on as text, and may add to it. So a line is known by what it says: of two that say the
/// same, the first is as much at fault.
Place place_of(std::string_view wanted, const ListFiles& files) {
  for (const auto& file : files) {
    int found = 0;
    each_line(file->content, [&](int number, std::string_view line) {
      if (trimmed(line) == wanted) found = number;
      return found == 0;
    });
    if (found > 0) return {file->path, found};
  }
  return {};
}

Value parse_list(const Parameter& parameter, std::string_view text, const std::string& folder) {
  Value value;
  std::set<std::int64_t> keys;
  if (!text.starts_with('@')) {
    add_items(parameter, text, value, keys);
    return value;
  }
  const std::string path = resolved(text.substr(1), folder);
  int number = 0;
  try {
    std::string content = read_text(path);
    each_line(content, [&](int own, std::string_view line) {
      number = own;
      add_items(parameter, line, value, keys);
      return true;
    });
    if (parameter.type == Type::text)
      value.files = {std::make_shared<ListFile>(ListFile{path, std::move(content)})};
  } catch (const Refused& error) {
    throw BadValue(error.what());
  } catch (const BadValue& error) {
    throw BadValue(fmt::format("{}:{}: {}", path, number, error.what()));
  }
  if (value.text.empty()) throw BadValue(fmt::format("{}: it holds no values", path));
  return value;
}

/// Each line may end in "@FILE".
Value parse_text_list(const Parameter& parameter, std::string_view text, const std::string& folder) {
  std::vector<std::string> lines;
  ListFiles files;
  for (const std::string_view line : split(text, "\n")) {
    const std::size_t at = std::min(line.find('@'), line.size());
    for (const std::string_view part : {trimmed(line.substr(0, at)), trimmed(line.substr(at))}) {
      if (part.empty()) continue;
      const Value own = parse_list(parameter, part, folder);
      lines.push_back(own.text);
      files.insert(files.end(), own.files.begin(), own.files.end());
    }
  }
  return {.text = join(lines, "\n"), .files = std::move(files)};
}

Value parse_boolean(std::string_view text) {
  const std::string word = lower_case(text);
  if (word == "true" || word == "yes" || word == "on" || word == "1") return {"true", {1}, {}};
  if (word == "false" || word == "no" || word == "off" || word == "0") return {"false", {0}, {}};
  throw BadValue(fmt::format("{} is neither true nor false", in_quotes(text)));
}

Value parse_choice(const Parameter& parameter, std::string_view text) {
  for (const std::string& choice : parameter.choices) {
    if (lower_case(choice) == lower_case(text)) return {choice, {}, {}};
  }
  throw BadValue(fmt::format("{} is not one of {}{}", in_quotes(text), join(parameter.choices, ", "),
                             did_you_mean(text, parameter.choices)));
}

}  // namespace

LineFault placed(const std::string& message, const Values& values) {
  LineFault fault;
  fault.message = message;
  const std::size_t end = message.find(": ");
  const std::vector<std::string> start = split(message.substr(0, end), ":");
  if (end == std::string::npos || start.size() != 2 || !values.contains(start[0])) return fault;
  const Value& value = values.at(start[0]);
  const std::vector<std::string> lines = split(value.text, "\n");
  const double number = parse_number(start[1]).value_or(0);
  if (number < 1 || number > static_cast<double>(lines.size())) return fault;
  fault.place = place_of(lines[static_cast<std::size_t>(number) - 1], value.files);
  fault.message = message.substr(end + 2);
  return fault;
}

std::string resolved(std::string_view path, const std::string& folder) {
  const std::filesystem::path plain = std::filesystem::path(folder) / path;
  const std::filesystem::path unix_like = std::filesystem::path(folder) / with_slashes(std::string(path));
  std::error_code ignored;
  return (plain != unix_like && !exists(plain, ignored) && exists(unix_like, ignored) ? unix_like : plain)
      .string();
}

Value parse_value(const Parameter& parameter, std::string_view text, const std::string& folder) {
  const std::string_view word = trimmed(text);
  if (word.empty()) return {};
  if (parameter.list != List::no)
    return (parameter.type == Type::text ? parse_text_list : parse_list)(parameter, word, folder);
  switch (parameter.type) {
    case Type::boolean:
      return parse_boolean(word);
    case Type::choice:
      return parse_choice(parameter, word);
    case Type::text:
      return {std::string(text), {}, {}};
    case Type::node:
      return {std::string(word), {}, {}};
    case Type::file: {
      std::error_code ignored;  // Spaces around a name count only if there is such a file.
      return {
          resolved(std::filesystem::exists(resolved(text, folder), ignored) ? text : word, folder), {}, {}};
    }
    case Type::output:
      return {checked_output_path(with_slashes(std::string(word))), {}, {}};
    default: {
      const std::string number =
          parameter.type == Type::integer ? std::string(word) : with_decimal_point(word);
      return {number, {in_range(parameter, number)}, {}};
    }
  }
}

void check_declaration(const Parameter& parameter) {
  const bool ranged = !parameter.minimum.empty() || !parameter.maximum.empty();
  if (!is_numeric(parameter.type) &&
      (ranged || parameter.list > (parameter.type == Type::text ? List::values : List::no))) {
    throw BadValue(fmt::format("type {} takes no range and makes no such list", name_of(parameter.type)));
  }
  if (!parameter.minimum.empty()) in_range(parameter, parameter.minimum);
  if (!parameter.maximum.empty()) in_range(parameter, parameter.maximum);
  if (parameter.type == Type::choice && parameter.choices.empty())
    throw BadValue("type choice needs choices");
  if (parameter.type == Type::node) {
    Parameter kinds;
    kinds.choices = kind_names();
    for (const std::string& kind : parameter.choices) parse_choice(kinds, kind);
  } else if (parameter.type != Type::choice && !parameter.choices.empty()) {
    throw BadValue(fmt::format("type {} takes no choices", name_of(parameter.type)));
  }
  // A default that refers to something else is checked where it is used.
  const std::string fallback = parameter.fallback.value_or("");
  if (fallback.find("${") == std::string::npos && !fallback.starts_with('@') &&
      (parameter.list == List::no || fallback.find('@') == std::string::npos))
    parse_value(parameter, fallback, "");
}

Callee parse_callee(std::string_view text) {
  Callee callee;
  for (const std::string& word : split(text)) {
    const std::size_t equals = word.find('=');
    if (callee.type.empty()) {
      callee.type = word;
    } else if (equals != std::string::npos && is_name(word.substr(0, equals))) {
      callee.parameters.emplace_back(word.substr(0, equals), word.substr(equals + 1));
    } else if (callee.parameters.empty()) {
      throw BadValue(fmt::format("{} is not of the form PARAM=VALUE", in_quotes(word)));
    } else {
      callee.parameters.back().second += " " + word;
    }
  }
  return callee;
}

std::string checked_output_path(std::string_view path) {
  const std::filesystem::path normal = std::filesystem::path(path).lexically_normal();
  if (normal.empty() || normal.is_absolute() || *normal.begin() == "..") {
    throw BadValue(fmt::format("{} lies outside the output folder", in_quotes(path)));
  }
  if (!normal.has_filename() || normal == ".")
    throw BadValue(fmt::format("{} names no file", in_quotes(path)));
  if (std::count(path.begin(), path.end(), '*') > 1)
    throw BadValue(fmt::format("{} has two stars", in_quotes(path)));
  return normal.string();
}

bool output_matches(std::string_view pattern, std::string_view name) {
  const std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == name;
  return name.size() >= pattern.size() && name.starts_with(pattern.substr(0, star)) &&
         name.ends_with(pattern.substr(star + 1)) &&
         name.substr(star, name.size() - pattern.size() + 1).find('/') == std::string_view::npos;
}

}  // namespace seamline::graph
