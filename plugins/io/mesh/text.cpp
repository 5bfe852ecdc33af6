#include "io/mesh/text.h"

#include <seamline/geometry/base/text.hpp>
#include "base/files.h"
#include "base/spelling.h"

namespace seamline {
namespace {

/// A backslash directly after a word joins lines only among numbers: elsewhere it ends a Windows path.
void join_continued_lines(std::string& text) {
  for (std::size_t at = 0; (at = text.find('\\', at)) != std::string::npos; ++at) {
    const std::size_t end = skip_blanks(&text[at + 1]) - text.data();
    if (text[end] != '\n' || end + 1 == text.size()) continue;
    const std::size_t begin = text.find_last_of("\n\v", at) + 1;
    const std::string_view line = std::string_view(text).substr(begin, at - begin);
    const std::string_view last = line.substr(line.find_last_of(" \t") + 1);
    if (line.find('#') != std::string_view::npos) continue;
    const std::string whole = lower_case(trimmed(line.substr(0, 8)));
    const bool is_keyword = whole == "f" || whole == "l" || whole == "v" || whole == "vt" || whole == "vn";
    if (!is_keyword && last.find_first_not_of("0123456789+-.,/eE") != std::string_view::npos) continue;
    text[at] = ' ';
    text[end] = continued;
  }
}

/// Windows writes NaN and infinity as "-1.#IND00" and "1.#INF00", which must not pass for 1 and a comment.
void spell_out_nan(std::string& text) {
  for (std::size_t at = 2; (at = text.find('#', at)) != std::string::npos; ++at) {
    if (text[at - 2] != '1' || (text[at - 1] != '.' && text[at - 1] != ',')) continue;
    const std::string rest = lower_case(word_at(&text[at + 1]).substr(0, 4));
    if (!rest.starts_with("in") && rest != "qnan" && rest != "snan" && !rest.starts_with("io") &&
        !rest.starts_with("qo"))
      continue;
    std::fill_n(&text[at + 1], word_at(&text[at + 1]).size(), ' ');
    text.replace(at - 2, 3, "nan");
  }
}

/// Files that are joined keep their byte-order marks.
void blank_inner_marks(std::string& text) {
  for (std::size_t at = 0; (at = text.find("\xEF\xBB\xBF", at)) != std::string::npos;)
    text.replace(at, 3, "   ");
}

std::optional<double> with_decimal_comma(std::string_view word) {
  return word.ends_with(',') ? std::nullopt : parse_with_comma(word);
}

}  // namespace

std::string_view name_at(const char* at) {
  const char* begin = skip_blanks(at);
  const char* end = begin;
  while (*end != '\n' &&
         !(*end == '#' && is_blank(end[1]) && !is_digit(end[2]) && (end == begin || is_blank(end[-1]))))
    ++end;
  while (end > begin && is_blank(end[-1])) --end;
  return {begin, end};
}

Text::Text(std::string bytes, std::string path, const char* format)
    : text_(decode_text(std::move(bytes), path, "LATIN1")), path_(std::move(path)) {
  if (!text_.ends_with('\n')) text_ += '\n';
  if (const std::size_t zero = text_.find('\0'); zero != std::string::npos)
    refuse(&text_[zero], fmt::format("this is binary data, not {} text", format));
  spell_out_nan(text_);
  blank_inner_marks(text_);
  join_continued_lines(text_);
}

std::string Text::place(const char* at) const {
  return fmt::format("{}:{}", path_,
                     1 + std::count_if(begin(), at, [](char c) { return c == '\n' || c == continued; }));
}

void Text::refuse(const char* at, const std::string& why) const { throw Refused(place(at) + ": " + why); }

/// "1,234" in a file that has coordinates such as "0.5".
bool Text::is_ambiguous(const char* at) const {
  if (!may_group_thousands(word_at(at))) return false;
  std::call_once(scanned_, [&] {
    for (const char* line = begin(); line < end() && !has_points_; line = next_line(line)) {
      const char* next = skip_blanks(line);
      if (!is_digit(*next) && *next != '-' && !is_keyword(next, "v") && !is_keyword(next, "vertex")) continue;
      while (!ends_statement(*next) && *next != '.') ++next;
      has_points_ = *next == '.';
    }
  });
  return has_points_;
}

std::optional<double> Text::odd_number(const char*& at) const {
  const std::string_view word = word_at(at);
  const std::optional<double> value = is_ambiguous(at) ? std::nullopt : with_decimal_comma(word);
  at += word.size();
  return value && is_coordinate(*value) ? value : std::nullopt;
}

void Text::refuse_number(const char* at) const {
  const std::string word = in_quotes(word_at(at));
  if (!with_decimal_comma(word_at(at))) refuse(at, word + " is not a finite number");
  if (is_ambiguous(at))
    refuse(
        at,
        word +
            " is ambiguous, as the file has decimal points too; save the file without thousands separators");
  refuse(at, fmt::format("{} is beyond the limit of {}", word, max_coordinate));
}

std::uint64_t Words::count(const char* what) {
  constexpr double exact_limit = 1e15;
  const char* start = at_;
  const std::optional<double> value = try_number();
  if (!value || *value < 0 || *value > exact_limit || *value != std::floor(*value))
    text_.refuse(start, fmt::format("{} is not {}", in_quotes(word_at(start)), what));
  return static_cast<std::uint64_t>(*value);
}

void Words::refuse_instead_of(const std::string& wanted) {
  if (!more()) refuse(fmt::format("the file is cut short: {} should follow", wanted));
  refuse(fmt::format("{} stands where {} should", in_quotes(word_at(at_)), wanted));
}

}  // namespace seamline
