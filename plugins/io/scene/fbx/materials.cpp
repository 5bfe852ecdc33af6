#include "io/scene/fbx/materials.h"

#include <seamline/geometry/base/text.hpp>

namespace seamline {
namespace {

/// The image file that a texture or a video names. Some files leave the relative name empty.
std::string_view image_name(const FbxRecord& owner) {
  for (const char* record : {"RelativeFilename", "FileName", "Filename"}) {
    if (const std::string_view name = owner[record].text(0); !name.empty()) return name;
  }
  return "";
}

std::string_view without_folders(std::string_view name) { return name.substr(name.find_last_of("/\\") + 1); }

}  // namespace

FbxMaterials::FbxMaterials(const FbxObjects& objects, Scene& scene) : objects_(objects), scene_(scene) {
  for (const FbxRecord* video : objects.all("Video")) {
    std::optional<std::string> bytes = (*video)["Content"].content();
    if (!bytes) scene.warn((*video)["Content"].place() + ": left out a damaged image");
    if (bytes && !bytes->empty()) embedded_[video] = std::move(*bytes);
  }
}

const Look& FbxMaterials::look(const FbxRecord& material) {
  const auto [known, fresh] = looks_.try_emplace(&material);
  if (!fresh) return known->second;
  Material own{material.object_name()};
  const FbxRecords textures = textures_of(material);
  ImagePlacement placement;
  try {
    own.colour = colour_of(material);
    const FbxRecords glows = objects_.children(material, "Texture", "EmissiveColor");
    own.has_glow_image = !glows.empty();
    if (glows.empty() || textures.empty() || image_name(*glows[0]) != image_name(*textures[0])) {
      own.glow = objects_.number(material, "EmissiveFactor", 1) *
                 (glows.empty() ? objects_.vector(material, "EmissiveColor") : Vec3{1, 1, 1});
    }
    if (!textures.empty()) placement = placement_of(*textures[0]);
  } catch (const Refused& fault) {  // The shape is still good.
    scene_.warn(fmt::format("{}, so the material {} may look different", fault.what(), in_quotes(own.name)));
  }
  if (textures.size() > 1) {
    scene_.warn(fmt::format("{}: the material {} keeps only the first of its layers", scene_.path,
                            in_quotes(own.name)));
  }
  if (!textures.empty()) own.image = image_of(*textures[0]);
  known->second = scene_.add_look(std::move(own), placement);
  if (!textures.empty()) known->second.uv_set = objects_.text(*textures[0], "UVSet");
  return known->second;
}

Colour FbxMaterials::colour_of(const FbxRecord& material) const {
  const Vec3 diffuse =
      objects_.number(material, "DiffuseFactor", 1) * objects_.vector(material, "DiffuseColor", {1, 1, 1});
  const Vec3 rgb = objects_.vector(material, "Maya|base_color", diffuse);
  const Vec3 clear =
      objects_.number(material, "TransparencyFactor", 1) * objects_.vector(material, "TransparentColor");
  const double opacity = objects_.number(material, "Opacity", 1 - (clear[0] + clear[1] + clear[2]) / 3);
  return {rgb[0], rgb[1], rgb[2], opacity};
}

/// The layers of its colour. The physically based shaders of Maya and 3ds Max go before the standard one.
FbxRecords FbxMaterials::textures_of(const FbxRecord& material) const {
  for (const char* property :
       {"3dsMax|main|base_color_map", "3dsMax|Parameters|base_color_map", "Maya|TEX_color_map",
        "Maya|baseColor", "Maya|DiffuseTexture", "DiffuseColor"}) {
    const FbxRecords stacks = objects_.children(material, "LayeredTexture", property);
    FbxRecords textures = stacks.empty() ? objects_.children(material, "Texture", property)
                                         : objects_.children(*stacks[0], "Texture");
    if (!textures.empty()) return textures;
  }
  return {};
}

ImagePlacement FbxMaterials::placement_of(const FbxRecord& texture) const {
  const auto older = [&](const char* name, const Vec3& fallback) {
    return texture[name] ? Vec3{texture[name].number(0), texture[name].number(1), fallback[2]} : fallback;
  };
  return {objects_.vector(texture, "Translation", older("ModelUVTranslation", {})),
          objects_.vector(texture, "Scaling", older("ModelUVScaling", {1, 1, 1})),
          objects_.vector(texture, "Rotation")[2],
          objects_.number(texture, "WrapModeU", 0) == 0 && objects_.number(texture, "WrapModeV", 0) == 0};
}

/// A file that several videos name is embedded in only one of them.
Index FbxMaterials::image_of(const FbxRecord& texture) {
  const std::string_view name = image_name(texture);
  FbxRecords videos = objects_.children(texture, "Video");
  for (const auto& [video, bytes] : embedded_) {
    if (without_folders(image_name(*video)) == without_folders(name)) videos.push_back(video);
  }
  for (const FbxRecord* video : videos) {
    if (!embedded_.contains(video)) continue;
    const auto [known, fresh] = images_.try_emplace(video);
    const std::string place = fmt::format("{}: the image {}", scene_.path, in_quotes(name));
    return fresh ? known->second = scene_.add_image(std::move(embedded_[video]), place) : known->second;
  }
  return scene_.image_files.load(scene_.path, name, scene_.path);
}

}  // namespace seamline
