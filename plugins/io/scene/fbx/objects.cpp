#include "io/scene/fbx/objects.h"

#include <fmt/format.h>

namespace seamline {
namespace {

constexpr double oldest_version = 7100;
/// After a property's name, type, label and flags.
constexpr std::size_t first_value = 4;

}  // namespace

FbxObjects::FbxObjects(std::string_view content, const std::string& path) : root_(parse_fbx(content, path)) {
  const FbxRecord& version = root_["FBXHeaderExtension"]["FBXVersion"];
  if (version && version.number(0) < oldest_version) {
    throw Refused(fmt::format("{}: FBX {:.1f} is too old; export it as FBX 2011 (7.1) or later", path,
                              version.number(0) / 1000));
  }
  if (!version) throw Refused(path + ": it has no FBXVersion; it may be cut short");
  for (const char* section : {"Objects", "Connections"}) {
    if (!root_[section] || !(root_[section].block || root_.binary))
      throw Refused(fmt::format("{}: it has no section {}; it may be cut short", path, section));
  }
  for (const FbxRecord& object : root_["Objects"].children) {
    const bool shapes = object.name == "Model" || object.name == "Geometry";
    if (!objects_.emplace(object.id(0), &object).second && shapes)
      object.refuse("has the id of an earlier object");
  }
  for (const FbxRecord& link : root_["Connections"].children) {
    if (link.text(0) == "OP") children_.insert({{link.id(2), link.text(3)}, link.id(1)});
    if (link.text(0) != "OO") continue;
    children_.insert({{link.id(2), ""}, link.id(1)});
    parents_.insert({{link.id(1), ""}, link.id(2)});
  }
}

FbxRecords FbxObjects::all(std::string_view kind) const {
  FbxRecords found;
  for (const FbxRecord& object : root_["Objects"].children) {
    if (object.name == kind) found.push_back(&object);
  }
  return found;
}

FbxRecords FbxObjects::linked(const Links& links, const Links::key_type& from, std::string_view kind) const {
  FbxRecords found;
  for (auto [link, end] = links.equal_range(from); link != end; ++link) {
    const auto other = objects_.find(link->second);
    if (other != objects_.end() && other->second->name == kind) found.push_back(other->second);
  }
  return found;
}

FbxRecords FbxObjects::children(const FbxRecord& object, std::string_view kind,
                                std::string_view property) const {
  return linked(children_, {object.id(0), property}, kind);
}

FbxRecords FbxObjects::parents(const FbxRecord& object, std::string_view kind) const {
  return linked(parents_, {object.id(0), ""}, kind);
}

bool FbxObjects::is_under_root(const FbxRecord& object) const {
  const auto [begin, end] = parents_.equal_range({object.id(0), ""});
  return std::any_of(begin, end, [](const auto& link) { return link.second == 0; });
}

const FbxRecord* FbxObjects::find_property(const FbxRecord& object, std::string_view name) const {
  const auto in = [&](const FbxRecord& owner) -> const FbxRecord* {
    for (const FbxRecord& property : owner["Properties70"].children) {
      if (property.text(0) == name) return &property;
    }
    return nullptr;
  };
  if (const FbxRecord* own = in(object)) return own;
  for (const FbxRecord& type : root_["Definitions"].children) {
    if (type.text(0) == object.name) return in(type["PropertyTemplate"]);
  }
  return nullptr;
}

double FbxObjects::number(const FbxRecord& object, std::string_view property, double fallback) const {
  const FbxRecord* found = find_property(object, property);
  return found != nullptr ? found->number(first_value) : fallback;
}

Vec3 FbxObjects::vector(const FbxRecord& object, std::string_view property, const Vec3& fallback) const {
  const FbxRecord* found = find_property(object, property);
  if (found == nullptr) return fallback;
  return {found->number(first_value), found->number(first_value + 1), found->number(first_value + 2)};
}

std::string_view FbxObjects::text(const FbxRecord& object, std::string_view property) const {
  const FbxRecord* found = find_property(object, property);
  return found != nullptr ? found->text(first_value) : "";
}

}  // namespace seamline
