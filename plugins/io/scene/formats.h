// The scene formats. All these functions throw Refused if the file is at fault.
#pragma once

#include "io/scene/scene.h"

namespace seamline {

class Zip;

inline constexpr std::string_view fbx_signature = "Kaydara FBX Binary";

/// Tells the format by the content. Draco and libzip may crash on a damaged file: see node/process.h.
PolygonMesh read_scene(const std::string& path, bool verbatim = false);

// Each of these fills an empty scene.
/// From a GLB file, or from decoded text.
void read_gltf(std::string_view content, Scene& scene);
/// From a binary file, or from decoded text.
void read_fbx(std::string_view content, Scene& scene);
/// From decoded text. With an archive, that is the text of its `entry`.
void read_collada(const std::string& text, Scene& scene, const Zip* archive = nullptr,
                  const std::string& entry = "");
void read_3mf(const Zip& archive, const std::string& entry, Scene& scene);

}  // namespace seamline
