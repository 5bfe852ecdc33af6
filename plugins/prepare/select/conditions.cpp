#include "prepare/select/conditions.h"

#include <fmt/format.h>

#include <seamline/geometry/base/text.hpp>
#include "base/spelling.h"

namespace seamline {
namespace {

class ConditionReader {
 public:
  explicit ConditionReader(std::string_view line) : line_(line), lower_(lower_case(line)) {}

  void read(std::vector<TrimClause>& clauses) {
    bool has_and = false;
    bool has_or = false;
    for (std::size_t start = 0; skip(" \t,;"), at_ < lower_.size();) {
      if (at_ == 0 || ends_item(at_)) has_and = has_or = false;
      const bool widens = is_open_ && take("or");
      has_or |= widens;
      has_and |= is_open_ && !widens && take("and");
      if (has_and && has_or) refuse("has both 'and' and 'or'; put a comma for 'and', which binds least");
      skip(" \t");
      if (!widens) {
        clauses.emplace_back();
        start = at_;
      }
      clauses.back().any.push_back(condition());
      clauses.back().text = trimmed(line_.substr(start, at_ - start));
      is_open_ = true;
    }
  }

 private:
  bool ends_item(std::size_t before) const {
    const std::size_t last = lower_.find_last_not_of(" \t", before - 1);
    return last == std::string::npos || lower_[last] == ',' || lower_[last] == ';';
  }

  bool sees(std::string_view any, std::size_t ahead = 0) const {
    return at_ + ahead < lower_.size() && any.find(lower_[at_ + ahead]) != std::string_view::npos;
  }

  void skip(std::string_view any) {
    while (sees(any)) ++at_;
  }

  bool take(std::string_view word) {
    const bool is_there = std::string_view(lower_).substr(at_).starts_with(word);
    if (is_there) at_ += word.size();
    return is_there;
  }

  [[noreturn]] void refuse(const std::string& why) const {
    throw Refused(fmt::format("--trim: {} {}", in_quotes(line_), why));
  }

  [[noreturn]] void refuse_form(std::string_view lack) const {
    refuse(fmt::format("lacks {} {}; write what to keep, as in 'z>20mm' or 'y<60%', in quotes for the shell",
                       lack, at_ < line_.size() ? "at " + in_quotes(line_.substr(at_)) : "at its end"));
  }

  TrimCondition condition() {
    TrimCondition result;
    if (!sees("xyz")) refuse_form("x, y or z");
    result.side.axis = lower_[at_++] - 'x';
    skip(" \t");
    if (!sees("<>")) refuse_form("< or >");
    result.side.sign = lower_[at_++] == '>' ? 1 : -1;
    take("=");
    skip(" \t");
    result.side.place = number();
    const std::size_t end = at_;
    skip(" \t");
    result.is_share = take("%");
    result.side.place *= result.is_share ? 0.01 : unit(end);
    return result;
  }

  double number() {
    constexpr std::string_view digits = "0123456789";
    const std::size_t start = at_;
    skip("+-");
    while (sees(digits) || sees(".") || (sees(",e") && sees(digits, 1)) || (sees("e") && sees("+-", 1)))
      at_ += sees("e") ? 2 : 1;
    const std::string word = lower_.substr(start, at_ - start);
    const bool has_comma = word.find(',') != std::string::npos;
    if (has_comma && may_group_thousands(word))
      refuse("is ambiguous: its comma may mark decimals or thousands");
    const std::optional<double> value = has_comma ? parse_with_comma(word) : parse_number(word);
    if (value) return *value;
    at_ = start;
    refuse_form("a number");
  }

  /// The number has ended at `end`. After a blank, a word may also begin the next condition.
  double unit(std::size_t end) {
    const std::size_t start = at_;
    skip("abcdefghijklmnopqrstuvwxyz");
    const std::string word = lower_.substr(start, at_ - start);
    std::vector<std::string> names;
    for (const Unit& known : length_units()) {
      if (known.name == word) return known.factor;
      names.emplace_back(known.name);
    }
    if (!word.empty() && (start == end || !(word == "or" || word == "and" || word.size() == 1)))
      refuse(fmt::format("has the unknown unit {}; use {} or %", in_quotes(word), join(names, ", ")));
    at_ = end;
    return 1;
  }

  std::string_view line_;
  std::string lower_;
  std::size_t at_ = 0;
  bool is_open_ = false;  ///< Whether the line has had a condition.
};

}  // namespace

HalfSpace TrimCondition::within(const Box<3>& bounds) const {
  if (!is_share) return side;
  return {side.axis, side.sign, std::lerp(bounds.low[side.axis], bounds.high[side.axis], side.place)};
}

std::vector<TrimClause> parse_trim(std::string_view text) {
  std::vector<TrimClause> clauses;
  for (const std::string& line : split(text, "\n")) ConditionReader(line).read(clauses);
  if (clauses.empty() && !trimmed(text).empty())
    throw Refused(fmt::format("--trim: {} has no condition such as 'z>20mm'", in_quotes(text)));
  return clauses;
}

}  // namespace seamline
