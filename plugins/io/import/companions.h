// The files that a mesh file names: material libraries, buffers and images.
#pragma once

#include <map>
#include <optional>

#include "io/import/polygon_mesh.h"

namespace seamline {

/// The regular file that `owner` means by `name`. Models travel between systems, so it may have Windows
/// separators, other case, a legacy code page, or the folders of its author's machine.
std::optional<std::string> find_companion(const std::string& owner, std::string_view name);

/// "png", "jpg" and so on, by the content. Empty if it is no image.
std::string_view image_extension(std::string_view bytes);

/// Adds images to a mesh, each file once.
class ImageLoader {
 public:
  explicit ImageLoader(PolygonMesh& mesh) : mesh_(mesh) {}

  /// The image's index. One that is missing or no image gives `none`, and a warning that starts with `place`.
  Index load(const std::string& owner, std::string_view name, const std::string& place);

 private:
  PolygonMesh& mesh_;
  std::map<std::string, Index> known_;
};

}  // namespace seamline
