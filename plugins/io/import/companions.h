// The files that a mesh file names: material libraries, buffers and images.
#pragma once

#include <map>
#include <optional>

#include "io/import/polygon_mesh.h"

namespace seamline {

/// Per folder: its entries, by their names without case and accents.
using Listings = std::map<std::string, std::multimap<std::string, std::string>>;

/// The regular file that `owner` means by `name`. Models travel between systems, so it may have Windows
/// separators, other case, a legacy code page, or the folders of its author's machine.
std::optional<std::string> find_companion(const std::string& owner, std::string_view name,
                                          Listings& listings);

inline std::optional<std::string> find_companion(const std::string& owner, std::string_view name) {
  Listings listings;
  return find_companion(owner, name, listings);
}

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
  Listings listings_;
};

}  // namespace seamline
