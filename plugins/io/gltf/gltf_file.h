// The storage of glTF 1 and 2: the GLB container, buffers, views and accessors. Faults are thrown as Refused.
#pragma once

#include <map>

#include "io/gltf/json.h"

namespace seamline {

class GltfFile {
 public:
  /// Both arguments must outlive it.
  GltfFile(std::string_view content, const std::string& path);

  const std::string& path() const { return path_; }
  const Json& root() const { return root_; }
  bool is_version_1() const { return version_1_; }
  /// The entry of a list at the top, such as "meshes".
  Json get(const char* list, const Json& id) const { return root_[list].at(id); }

  std::string_view view(const Json& id);
  /// The numbers of an accessor, row after row. Each row must have `columns` of them.
  std::vector<double> read(const Json& accessor, std::size_t columns);

 private:
  std::string_view unwrap(std::string_view glb);
  std::string_view buffer(const Json& id);

  const std::string& path_;
  Json root_;
  bool version_1_ = false;
  std::size_t size_;  ///< Bytes in all files that have been read so far.
  std::optional<std::string_view> body_;
  std::map<std::string, std::string> buffers_;
};

std::size_t columns_of(const Json& accessor);
/// Scales the integers of an accessor that is "normalized".
void normalize(std::vector<double>& numbers, const Json& accessor);

}  // namespace seamline
