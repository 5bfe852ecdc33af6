// All that a model calls by a name: its objects, groups, meshes and materials.
#pragma once

#include "common/adapter.h"
#include "common/objects.h"

namespace seamline {

struct NamedPart {
  std::string name;
  PartKind kind;
  Index parent = none;  ///< An earlier one.
};

class NamedParts {
 public:
  /// Valid while `surface` lives. Without a reader's tree of objects, the groups stand for it.
  explicit NamedParts(const Surface& surface)
      : objects_(surface.get(objects::of_face)), materials_(surface.get(arrays::source_material)) {
    if (objects_.empty()) {
      objects_ = surface.get(arrays::source_group);
      for (std::string& name : names_in(surface.get(arrays::group_names)))
        all_.push_back({std::move(name), PartKind::group});
    } else {
      const auto tree = surface.get(objects::tree);
      for (std::string& name : names_in(surface.get(objects::names))) {
        const auto [parent, kind] = tree[all_.size()];
        all_.push_back({std::move(name), static_cast<PartKind>(kind), parent});
      }
    }
    first_material_ = static_cast<Index>(all_.size());
    for (std::string& name : names_in(surface.get(arrays::material_names)))
      all_.push_back({std::move(name), PartKind::material});
  }

  std::span<const NamedPart> all() const { return all_; }

  /// The innermost object and the material of a face, among all(). Either may be `none`.
  std::array<Index, 2> of_face(Index face) const {
    return {objects_.empty() ? none : objects_[face],
            materials_.empty() || materials_[face] == none ? none : first_material_ + materials_[face]};
  }

 private:
  std::span<const Index> objects_;
  std::span<const Index> materials_;
  std::vector<NamedPart> all_;
  Index first_material_ = 0;
};

}  // namespace seamline
