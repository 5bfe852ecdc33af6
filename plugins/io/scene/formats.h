// The scene formats. All these functions throw Refused if the file is at fault.
#pragma once

#include "io/scene/scene.h"

namespace seamline {

class Zip;

inline constexpr std::string_view fbx_signature = "Kaydara FBX Binary";

/// Tells the format by the content. This may crash on a damaged file: see node/process.h.
PolygonMesh read_scene(const std::string& path, bool verbatim = false);

/// From a GLB file, or from decoded text.
Scene read_gltf(std::string_view content, const std::string& path, bool verbatim);
/// From a binary file, or from decoded text.
Scene read_fbx(std::string_view content, const std::string& path, bool verbatim);
/// From decoded text. With an archive, that is the text of its `entry`.
Scene read_collada(const std::string& text, const std::string& path, bool verbatim,
                   const Zip* archive = nullptr, const std::string& entry = "");
Scene read_3mf(const Zip& archive, const std::string& entry);

}  // namespace seamline
