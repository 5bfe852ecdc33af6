// The records of FBX files, binary and text. Faults are thrown as Refused, with the line or offset.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace seamline {

/// Refers to the content and the path that it was parsed from.
struct FbxRecord {
  std::string_view name;
  std::vector<std::string_view> values;  ///< As encoded. An array is one value.
  std::vector<FbxRecord> children;
  bool block = false;  ///< Whether it has a list of children, even an empty one.
  bool binary = false;
  std::size_t at = 0;  ///< The offset in a binary file, else the line.
  const std::string* path = nullptr;

  explicit operator bool() const { return !name.empty(); }
  /// The first child of that name, or an empty record.
  const FbxRecord& operator[](std::string_view child) const;

  /// Empty if there is no such string.
  std::string_view text(std::size_t value) const;
  /// An object's name, without its class.
  std::string object_name() const;
  std::int64_t id(std::size_t value) const;
  double number(std::size_t value) const;
  /// The array that is its first value. If `lenient`, text may be miscounted, and has NaN for other words.
  std::vector<double> numbers(bool lenient = false) const;
  /// The file that its values hold. Null if that is damaged.
  std::optional<std::string> content() const;

  std::string place() const;
  [[noreturn]] void refuse(const std::string& why) const;
};

/// Returns a record whose children are those at the top.
FbxRecord parse_fbx(std::string_view content, const std::string& path);

}  // namespace seamline
