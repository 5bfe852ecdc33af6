// The objects of an FBX 7 file, their properties, and the connections between them.
#pragma once

#include <map>

#include <seamline/geometry/vec.hpp>
#include "io/scene/fbx/records.h"

namespace seamline {

class FbxObjects {
 public:
  FbxObjects(std::string_view content, const std::string& path);

  const FbxRecord& root() const { return root_; }
  /// Those with this name of record, in the file's order.
  std::vector<const FbxRecord*> all(std::string_view kind) const;
  /// Those of a kind that are connected to `object`, in the order of the connections.
  std::vector<const FbxRecord*> children(const FbxRecord& object, std::string_view kind) const;
  std::vector<const FbxRecord*> parents(const FbxRecord& object, std::string_view kind) const;
  bool is_under_root(const FbxRecord& object) const;
  /// An id that no object has, and that it has not given before.
  std::int64_t new_id();

  /// The object's own property, or else that of the file's template for its kind.
  double number(const FbxRecord& object, std::string_view property, double fallback) const;
  Vec3 vector(const FbxRecord& object, std::string_view property, const Vec3& fallback = {}) const;

 private:
  using Links = std::multimap<std::int64_t, std::int64_t>;

  std::vector<const FbxRecord*> linked(const Links& links, const FbxRecord& object,
                                       std::string_view kind) const;
  const FbxRecord* find_property(const FbxRecord& object, std::string_view name) const;

  FbxRecord root_;
  std::map<std::int64_t, const FbxRecord*> objects_;
  Links children_;
  Links parents_;
  std::int64_t last_id_ = 0;
};

}  // namespace seamline
