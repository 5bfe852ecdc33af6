#include "io/scene/fbx/nodes.h"

#include <seamline/geometry/base/text.hpp>

namespace seamline {
namespace {

/// The values of InheritType.
enum class Inherit { scale_along_own_axes, everything, all_but_parents_scale };

/// The first axis of `order` is applied first.
Transform euler_rotation(const Vec3& degrees, std::string_view order = "xyz") {
  Transform result;
  for (const char name : order) {
    const auto k = static_cast<std::size_t>(name - 'x');
    if (degrees[k] != 0) result = rotation(Transform().axes[k], degrees[k] * degree) * result;
  }
  return result;
}

}  // namespace

Transform FbxNodes::geometric(const FbxRecord& model) const {
  return translation(objects_.vector(model, "GeometricTranslation")) *
         euler_rotation(objects_.vector(model, "GeometricRotation")) *
         scaling(objects_.vector(model, "GeometricScaling", {1, 1, 1}));
}

FbxNodes::Pose FbxNodes::below(const Pose& parent, const FbxRecord& model) const {
  constexpr std::array<std::string_view, 7> orders{"xyz", "xzy", "yzx", "yxz", "zxy", "zyx", "xyz"};
  const auto get = [&](const char* name) { return objects_.vector(model, name); };
  const auto choice = [&](const char* name, double last) {
    const double value = objects_.number(model, name, 0);
    if (value < 0 || value > last) model.refuse(fmt::format("has the unknown {} {}", name, value));
    return static_cast<std::size_t>(value);
  };
  Transform turn = euler_rotation(get("Lcl Rotation"));
  if (objects_.number(model, "RotationActive", 1) != 0) {
    turn = euler_rotation(get("PreRotation")) *
           euler_rotation(get("Lcl Rotation"), orders[choice("RotationOrder", orders.size() - 1)]) *
           euler_rotation(-1 * get("PostRotation"), "zyx");
  }
  const Vec3 scale = objects_.vector(model, "Lcl Scaling", {1, 1, 1});
  const Vec3 scaled_origin = get("ScalingOffset") + get("ScalingPivot") - scaling(scale)(get("ScalingPivot"));
  const Vec3 origin = get("Lcl Translation") + get("RotationOffset") + get("RotationPivot") +
                      turn(scaled_origin - get("RotationPivot"));

  Pose own;
  const auto inherit = static_cast<Inherit>(choice("InheritType", 2));
  if (inherit == Inherit::everything) {
    own.unscaled = parent.whole * translation(origin) * turn;
  } else {
    own.unscaled = parent.unscaled * translation(scaling(parent.scale)(origin)) * turn;
    own.inherited = inherit == Inherit::scale_along_own_axes ? parent.scale : parent.inherited;
  }
  own.scale = scaling(own.inherited)(scale);
  own.whole = own.unscaled * scaling(own.scale);
  return own;
}

const FbxNodes::Pose& FbxNodes::pose(const FbxRecord& model, std::size_t depth) {
  const auto [known, fresh] = poses_.try_emplace(&model, Pose{.node = none, .open = true});
  Pose& own = known->second;
  if (!fresh && own.open) model.refuse(in_quotes(model.object_name()) + " contains itself");
  if (!fresh) return own;
  if (depth > max_node_depth) model.refuse(fmt::format("nests beyond the limit of {}", max_node_depth));
  const FbxRecords parents = objects_.parents(model, "Model");
  Pose parent{.node = objects_.is_under_root(model) ? 0 : none};
  if (parents.size() + (parent.node == 0 ? 1 : 0) > 1)
    scene_.warn(fmt::format("{}: {} has several parents, and is placed under one", model.place(),
                            in_quotes(model.object_name())));
  if (!parents.empty()) parent = pose(*parents[0], depth + 1);
  own.open = false;
  if (parent.node == none) return own;
  own = below(parent, model);
  own.node = scene_.add_node({model.object_name(), own.whole, {}, {}, parent.node}, 0);
  return own;
}

}  // namespace seamline
