// The objects of an FBX 7 file, their properties, and the connections between them.
#pragma once

#include <map>

#include <seamline/geometry/vec.hpp>
#include "io/scene/fbx/records.h"

namespace seamline {

using FbxRecords = std::vector<const FbxRecord*>;

class FbxObjects {
 public:
  FbxObjects(std::string_view content, const std::string& path);

  const FbxRecord& root() const { return root_; }
  /// Those with this name of record, in the file's order.
  FbxRecords all(std::string_view kind) const;
  /// Those of a kind that are connected to `object` or to one of its properties, in the order of the
  /// connections.
  FbxRecords children(const FbxRecord& object, std::string_view kind, std::string_view property = "") const;
  FbxRecords parents(const FbxRecord& object, std::string_view kind) const;
  bool is_under_root(const FbxRecord& object) const;

  /// The object's own property, or else that of the file's template for its kind.
  double number(const FbxRecord& object, std::string_view property, double fallback) const;
  Vec3 vector(const FbxRecord& object, std::string_view property, const Vec3& fallback = {}) const;
  std::string_view text(const FbxRecord& object, std::string_view property) const;

 private:
  /// From an object's id and the name of a property, which may be empty, to the id at the other end.
  using Links = std::multimap<std::pair<std::int64_t, std::string_view>, std::int64_t>;

  FbxRecords linked(const Links& links, const Links::key_type& from, std::string_view kind) const;
  const FbxRecord* find_property(const FbxRecord& object, std::string_view name) const;

  FbxRecord root_;
  std::map<std::int64_t, const FbxRecord*> objects_;
  Links children_;
  Links parents_;
};

}  // namespace seamline
