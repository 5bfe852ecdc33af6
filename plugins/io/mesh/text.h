// Words and numbers in the text formats, however they are spelt.
#pragma once

#include <fast_float/fast_float.h>

#include <mutex>
#include <optional>

#include "io/import/polygon_mesh.h"

namespace seamline {

/// Stands for a line end inside a continued statement: a blank to the parser, a line to the user.
inline constexpr char continued = '\v';

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == continued || c == '\f'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool ends_statement(char c) { return c == '\n' || c == '#'; }
inline bool ends_word(char c) { return is_blank(c) || ends_statement(c); }

// A Text ends in a line end, so no scan within a line needs another limit.
inline const char* skip_blanks(const char* at) {
  while (is_blank(*at)) ++at;
  return at;
}

inline std::string_view word_at(const char* at) {
  const char* end = at;
  while (!ends_word(*end)) ++end;
  return {at, end};
}

/// Whether the word at `at` is this lower-case keyword, in either case.
inline bool is_keyword(const char* at, std::string_view keyword) {
  for (const char letter : keyword) {
    if (*at != letter && (*at < 'A' || *at > 'Z' || *at - 'A' + 'a' != letter)) return false;
    ++at;
  }
  return ends_word(*at);
}

/// The rest of the line. Names such as "Material #25" have a '#', so a comment needs a blank after it too,
/// and then no digit.
std::string_view name_at(const char* at);

/// A file's text in UTF-8, with continued lines joined.
class Text {
 public:
  /// `format` names it in messages.
  Text(std::string bytes, std::string path, const char* format);

  const std::string& path() const { return path_; }
  const char* begin() const { return text_.data(); }
  const char* end() const { return text_.data() + text_.size(); }
  const char* next_line(const char* at) const {
    return (*at == '\n' ? at : static_cast<const char*>(std::memchr(at, '\n', end() - at))) + 1;
  }

  /// "path:line"
  std::string place(const char* at) const;
  [[noreturn]] void refuse(const char* at, const std::string& why) const;

  /// Reads the word at `at`, and moves on. Null unless it is a number within the limit of coordinates.
  std::optional<double> try_number(const char*& at) const {
    double value = 0;
    const auto result = fast_float::from_chars(at, end(), value);
    if (result.ec != std::errc() || !ends_word(*result.ptr) || !is_coordinate(value)) return odd_number(at);
    at = result.ptr;
    return value;
  }

  /// The same, but it refuses the file.
  double number(const char*& at) const {
    const char* start = at;
    const std::optional<double> value = try_number(at);
    if (!value) refuse_number(start);
    return *value;
  }

 private:
  std::optional<double> odd_number(const char*& at) const;
  bool is_ambiguous(const char* at) const;
  [[noreturn]] void refuse_number(const char* at) const;

  std::string text_;
  std::string path_;
  mutable std::once_flag scanned_;
  mutable bool has_points_ = false;
};

/// Goes through a text word by word, over blank lines and comments.
class Words {
 public:
  Words(const Text& text, const char* at) : text_(text), at_(at) {}

  const char* at() const { return at_; }
  std::size_t bytes_left() const { return text_.end() - at_; }
  /// Whether the line has another word.
  bool more_on_line() { return !ends_statement(*(at_ = skip_blanks(at_))); }
  /// Goes to the next word, if there is one.
  bool more() {
    while (!more_on_line()) {
      const char* next = text_.next_line(at_);
      if (next == text_.end()) return false;
      at_ = next;
    }
    return true;
  }
  void skip(std::size_t bytes) { at_ += bytes; }
  void skip_line() { at_ = text_.next_line(at_) - 1; }

  /// Passes over the next word if it is this keyword.
  bool take(std::string_view keyword) {
    if (!more() || !is_keyword(at_, keyword)) return false;
    at_ += keyword.size();
    return true;
  }

  // These read the word that more() or more_on_line() has found.
  double number() { return text_.number(at_); }
  std::optional<double> try_number() { return text_.try_number(at_); }
  /// A number that is whole and not negative. `what` names it in a message.
  std::uint64_t count(const char* what);

  [[noreturn]] void refuse(const std::string& why) const { text_.refuse(at_, why); }
  /// "file ends, but `wanted` should follow", or "'word' stands where `wanted` should".
  [[noreturn]] void refuse_instead_of(const std::string& wanted);

 private:
  const Text& text_;
  const char* at_;
};

}  // namespace seamline
