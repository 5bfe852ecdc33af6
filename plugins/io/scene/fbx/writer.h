// Writes FBX records, for Assimp to read.
#pragma once

#include <span>

#include "io/scene/fbx/records.h"

namespace seamline {

class FbxWriter {
 public:
  explicit FbxWriter(bool binary);

  /// Encoded values.
  std::string id(std::int64_t number) const;
  std::string text(std::string_view words) const;
  std::string object_name(std::string_view kind, std::string_view name) const;
  std::string array(std::span<const std::uint32_t> numbers) const;

  void add(std::string_view name, const std::vector<std::string_view>& values);
  /// Adds a record whose children follow, up to close().
  void open(std::string_view name, const std::vector<std::string_view>& values = {});
  void close();
  void copy(const FbxRecord& record);
  std::string finish();

 private:
  std::size_t start(std::string_view name, const std::vector<std::string_view>& values);
  void mark_end(std::size_t start);

  bool binary_;
  std::string bytes_;
  std::vector<std::size_t> open_;
};

}  // namespace seamline
