// What the worker sends through the pipe: a Verdict, then a mesh or a message.
#pragma once

#include "io/import/polygon_mesh.h"

namespace seamline {

enum class Verdict : char { mesh = 'M', refused = 'R' };

template <class Wire, class First, class Second, class... Rest>
void transfer(Wire& wire, First& first, Second& second, Rest&... rest);

/// For both directions. A Wire has bytes(pointer, size), and length(container), which sends or sets its size.
template <class Wire, class Value>
void transfer(Wire& wire, Value& value) {
  if constexpr (std::is_trivially_copyable_v<Value>) {
    wire.bytes(&value, sizeof value);
  } else if constexpr (std::is_same_v<Value, Material>) {
    transfer(wire, value.name, value.colour, value.image, value.mtl, value.gltf, value.cutoff, value.glow,
             value.has_glow_image);
  } else if constexpr (std::is_same_v<Value, NamedObject>) {
    transfer(wire, value.name, value.parent, value.kind);
  } else if constexpr (std::is_same_v<Value, PolygonMesh>) {
    transfer(wire, value.positions, value.unit, value.corners, value.ends, value.uv, value.colours,
             value.face_materials, value.face_groups, value.materials, value.groups, value.images,
             value.lines, value.warnings, value.companions, value.normals, value.normal_rows, value.left_out,
             value.up, value.objects, value.face_objects);
  } else {
    wire.length(value);
    if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
      wire.bytes(value.data(), value.size() * sizeof value[0]);
    } else {
      for (auto& item : value) transfer(wire, item);
    }
  }
}

template <class Wire, class First, class Second, class... Rest>
void transfer(Wire& wire, First& first, Second& second, Rest&... rest) {
  transfer(wire, first);
  transfer(wire, second, rest...);
}

}  // namespace seamline
