#include "io/scene/gltf/materials.h"

#include "io/import/encodings.h"
#include "io/import/glow.h"

namespace seamline {
namespace {

constexpr std::uint64_t repeat = 10497;
constexpr double usual_cutoff = 0.5;

Colour colour_of(const Json& factor) {
  const std::vector<double> c = factor.numbers(std::vector<double>(factor.items().size() == 3 ? 3 : 4, 1));
  return srgb_from_linear({c[0], c[1], c[2], c.size() == 4 ? c[3] : 1});
}

/// KHR_texture_transform, if there is one, and then the turn from glTF's v, which points downwards.
Transform transform_of(const Json& extension) {
  const std::vector<double> offset = extension["offset"].numbers({0, 0});
  const std::vector<double> scale = extension["scale"].numbers({1, 1});
  const double angle = extension["rotation"] ? extension["rotation"].number() : 0;
  const Transform flip = translation({0, 1, 0}) * scaling({1, -1, 1});
  return flip * translation({offset[0], offset[1], 0}) * rotation({0, 0, 1}, -angle) *
         scaling({scale[0], scale[1], 1});
}

/// As Material::gltf has them: all that the colour does not hold, with pbrMetallicRoughness last and still
/// open.
std::string other_settings(const Json& entry, PolygonMesh& mesh) {
  const Json metallic = entry["pbrMetallicRoughness"];
  if (entry["normalTexture"] || entry["occlusionTexture"] || entry["emissiveTexture"] ||
      metallic["metallicRoughnessTexture"])
    mesh.leave_out("images other than the colour's");
  if (entry["extensions"]) mesh.leave_out("extensions of materials");
  const auto share = [](const Json& number, double fallback) {
    return number ? std::clamp(number.number(), 0.0, 1.0) : fallback;
  };
  std::string all = fmt::format(R"("doubleSided":{},)", entry["doubleSided"].is_true());
  const std::string_view mode = entry["alphaMode"].text();
  if (mode == "BLEND") all += R"("alphaMode":"BLEND",)";
  if (mode == "MASK")
    all += fmt::format(R"("alphaMode":"MASK","alphaCutoff":{},)", share(entry["alphaCutoff"], usual_cutoff));
  // A factor without the image that it scales would hold all over.
  if (entry["emissiveFactor"] && !entry["emissiveTexture"]) {
    const std::vector<double> glow = entry["emissiveFactor"].numbers({0, 0, 0});
    const Colour own = clamped({glow[0], glow[1], glow[2], 1});
    all += fmt::format(R"("emissiveFactor":[{},{},{}],)", own[0], own[1], own[2]);
  }
  if (const Json glossy = entry["extensions"]["KHR_materials_pbrSpecularGlossiness"]; glossy && !metallic) {
    return all + fmt::format(R"("pbrMetallicRoughness":{{"metallicFactor":0,"roughnessFactor":{:.7g},)",
                             1 - share(glossy["glossinessFactor"], 1));
  }
  return all + fmt::format(R"("pbrMetallicRoughness":{{"metallicFactor":{},"roughnessFactor":{},)",
                           metallic["metallicRoughnessTexture"] ? 0 : share(metallic["metallicFactor"], 1),
                           share(metallic["roughnessFactor"], 1));
}

/// Returns the texture to use: that of the glow, if the material has no other colour.
Json take_in_glow(const Json& entry, const Json& base, Material& material) {
  Json use = entry["emissiveTexture"];
  if (!entry["emissiveFactor"]) return base;
  const Colour glow = colour_of(entry["emissiveFactor"]);
  if (use && is_black(material.colour)) {
    material.colour = {glow[0], glow[1], glow[2], material.colour[3]};
    return use;
  }
  if (use && base && use["index"].whole() == base["index"].whole()) return base;
  material.glow = {glow[0], glow[1], glow[2]};
  material.has_glow_image = static_cast<bool>(use);
  return base;
}

}  // namespace

Look GltfMaterials::look(const Json& id) {
  Look look{.uv_set = "TEXCOORD_0", .uv = transform_of(Json()), .linear = true, .opaque = true};
  if (!id) return look;
  const Json entry = file_.get("materials", id);
  if (const auto known = looks_.find(entry.where()); known != looks_.end()) return known->second;
  Material material{std::string(entry["name"].text())};
  if (file_.is_version_1()) {
    const Json common = entry["extensions"]["KHR_materials_common"];
    const Json diffuse = (common ? common : entry)["values"]["diffuse"];
    if (diffuse.is_text()) material.image = texture(diffuse, look);
    if (!diffuse.is_text()) material.colour = colour_of(diffuse);
    look.opaque = false;
  } else {
    const Json glossy = entry["extensions"]["KHR_materials_pbrSpecularGlossiness"];
    const Json metallic = entry["pbrMetallicRoughness"];
    material.colour = colour_of(glossy ? glossy["diffuseFactor"] : metallic["baseColorFactor"]);
    if (scene_.verbatim) material.gltf = other_settings(entry, scene_.whole);
    look.opaque = !entry["alphaMode"] || entry["alphaMode"].text() == "OPAQUE";
    if (look.opaque) material.colour[3] = 1;
    if (entry["alphaMode"].text() == "MASK")
      material.cutoff = std::max(0.0, entry["alphaCutoff"] ? entry["alphaCutoff"].number() : usual_cutoff);
    const Json base = glossy ? glossy["diffuseTexture"] : metallic["baseColorTexture"];
    if (const Json use = scene_.verbatim ? base : take_in_glow(entry, base, material)) {
      if (look.opaque) material.cutoff = 0;
      const Json transform = use["extensions"]["KHR_texture_transform"];
      look.uv_set = fmt::format("TEXCOORD_{}", transform["texCoord"].whole(use["texCoord"].whole(0)));
      look.uv = transform_of(transform);
      material.image = texture(use["index"], look);
    }
  }
  look.material = scene_.add_material(std::move(material));
  return looks_[entry.where()] = look;
}

Index GltfMaterials::texture(const Json& id, Look& look) {
  const Json entry = file_.get("textures", id);
  const Json sampler = entry["sampler"] ? file_.get("samplers", entry["sampler"]) : entry["sampler"];
  look.repeats = sampler["wrapS"].whole(repeat) == repeat && sampler["wrapT"].whole(repeat) == repeat;
  if (sampler["magFilter"] || sampler["minFilter"]) scene_.whole.leave_out("samplers' filters");
  if (!look.repeats) scene_.whole.leave_out("samplers' wrap modes");
  Json source = entry["source"];
  for (const Json& extension : entry["extensions"].items()) {
    if (!source && extension.is_object()) source = extension["source"];
  }
  if (!source) {
    scene_.warn(entry.place() + " has no image, so its faces have no texture");
    return none;
  }
  const Json image = file_.get("images", source);
  const auto [known, fresh] = images_.try_emplace(image.where());
  return fresh ? known->second = load(image) : known->second;
}

Index GltfMaterials::load(const Json& image) {
  const Json binary = image["extensions"]["KHR_binary_glTF"];
  if (const Json view = (binary ? binary : image)["bufferView"])
    return scene_.add_image(std::string(file_.view(view)), image.place());
  const std::string_view uri = image["uri"].text();
  if (uri.starts_with("data:")) return scene_.add_image(from_data_uri(uri).value_or(""), image.place());
  return scene_.image_files.load(file_.path(), companion_named_by(file_.path(), uri), file_.path());
}

}  // namespace seamline
