// A view of JSON in which every fault is thrown as Refused with its place, such as "nodes[2].mesh".
#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

namespace seamline {

/// A value that is absent or null has no members and no items, and gives the fallback.
class Json {
 public:
  Json() = default;
  /// `path` must outlive all views.
  Json(std::string_view text, const std::string& path);

  explicit operator bool() const { return value_ != nullptr; }
  bool is_text() const;
  bool is_object() const;
  bool is_true() const;

  Json operator[](const std::string& key) const;
  /// The item that `id` refers to, by number or by name.
  Json at(const Json& id) const;
  /// The entries of an array, or the members of an object.
  std::vector<Json> items() const;

  std::string_view text() const;
  double number() const;
  std::uint64_t whole(std::optional<std::uint64_t> fallback = {}) const;
  /// As many as the fallback has.
  std::vector<double> numbers(std::vector<double> fallback) const;

  /// The same for all views of one value.
  const std::string& where() const { return where_; }
  /// "path: where".
  std::string place() const;
  [[noreturn]] void refuse(const std::string& why) const;

 private:
  Json below(const nlohmann::json* value, std::string where) const;
  [[noreturn]] void expected(const char* kind) const;

  std::shared_ptr<const nlohmann::json> value_;
  const std::string* path_ = nullptr;
  std::string where_;
};

/// The text as a JSON string, with its quotes and escapes.
std::string json_text(std::string_view text);

}  // namespace seamline
