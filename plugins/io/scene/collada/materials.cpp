#include "io/scene/collada/materials.h"

#include <seamline/geometry/base/text.hpp>
#include "io/import/encodings.h"

namespace seamline {
namespace {

Xml first_below(const Xml& top, std::string_view name) {
  const std::vector<Xml> all = top.descendants(name);
  return all.empty() ? Xml() : all[0];
}

/// The first element of that name whose attribute `key` has this value.
Xml first_below(const Xml& top, std::string_view name, std::string_view key, std::string_view value) {
  for (const Xml& element : top.descendants(name)) {
    if (element.attribute(key) == value) return element;
  }
  return {};
}

double number_or(const Xml& element, double fallback) { return element ? element.numbers(1)[0] : fallback; }

Colour colour_or(const Xml& element, Colour fallback) {
  const std::vector<double> numbers = element.numbers();
  std::copy_n(numbers.begin(), std::min(numbers.size(), fallback.size()), fallback.begin());
  return fallback;
}

/// The attribute "opaque" says whether the filter's alpha or its luminance counts, and which end is opaque.
double opacity_of(const Xml& profile) {
  const double amount = number_or(first_below(profile, "transparency")["float"], 1);
  if (amount < 0 || amount > 1) return 1;
  const Xml transparent = first_below(profile, "transparent");
  const Colour filter = colour_or(transparent["color"], {0, 0, 0, 1});
  const std::string_view mode = transparent.attribute("opaque");
  const Colour weights =
      mode.starts_with("RGB") ? Colour{0.212671, 0.715160, 0.072169, 0} : Colour{0, 0, 0, 1};
  const double share = amount * dot(weights, filter);
  return mode.ends_with("ZERO") ? 1 - share : share;
}

/// From the extras that Maya and 3ds Max give a <texture>, and from its sampler.
ImagePlacement placement_of(const Xml& texture, const Xml& sampler) {
  const auto number = [&](const char* name, double fallback) {
    return number_or(first_below(texture, name), fallback);
  };
  const auto flag = [&](const char* name, bool fallback) {
    const std::string word = lower_case(first_below(texture, name).text());
    return word.empty() ? fallback : word == "true" || word == "1";
  };
  const auto wraps = [&](const char* name) { return !sampler[name] || sampler[name].text() == "WRAP"; };
  return {{number("offsetU", 0), number("offsetV", 0), 0},
          {number("repeatU", 1), number("repeatV", 1), 1},
          number("rotateUV", 0),
          flag("wrapU", true) && flag("wrapV", true) && !flag("mirrorU", false) && !flag("mirrorV", false) &&
              wraps("wrap_s") && wraps("wrap_t")};
}

/// A texture names a sampler, which names a surface, which names an image. Exporters skip any of these steps.
std::string image_id(const Xml& effect, const Xml& texture, const Xml& sampler) {
  if (const Xml instance = sampler["instance_image"]) return std::string(instance.attribute("url"));
  const std::string name = sampler ? sampler["source"].text() : std::string(texture.attribute("texture"));
  const Xml surface = first_below(effect, "newparam", "sid", name)["surface"];
  return surface ? surface["init_from"].text() : name;
}

}  // namespace

Look ColladaMaterials::look(const Xml& instance, const Xml& primitive) {
  const std::string_view symbol = primitive.attribute("material");
  const Xml binding = first_below(instance["bind_material"], "instance_material", "symbol", symbol);
  // Some exporters bind nothing, and give the material's id as the symbol.
  const std::string_view id = binding ? binding.attribute("target") : symbol;
  const Xml material = file_.find("material", id);
  const Xml effect = file_.find("effect", material["instance_effect"].attribute("url"));
  if (!effect && (binding || material)) {
    scene_.warn(fmt::format("{}: the material {} or its effect is not in the file",
                            (binding ? binding : primitive).place(), in_quotes(id)));
  }
  if (!effect) return {};
  const auto [known, fresh] = looks_.try_emplace(material);
  if (fresh) known->second = add(material, effect);
  // The effect has its own name for the texture coordinates, which the binding turns into the mesh's.
  Look look = known->second;
  look.uv_set = first_below(binding, "bind_vertex_input", "semantic", look.uv_set).attribute("input_set");
  return look;
}

Look ColladaMaterials::add(const Xml& material, const Xml& effect) {
  constexpr Colour grey{0.6, 0.6, 0.6, 1};  // For an effect that gives neither a colour nor an image.
  const Xml emission = first_below(effect["profile_COMMON"], "emission");
  const bool only_glows = static_cast<bool>(first_below(effect["profile_COMMON"], "constant"));
  const Xml diffuse = only_glows ? emission : first_below(effect["profile_COMMON"], "diffuse");
  const Xml texture = diffuse["texture"];
  const Xml sampler = first_below(effect, "newparam", "sid", texture.attribute("texture"))["sampler2D"];
  Material own{name_of(material), texture ? white : grey};
  ImagePlacement placement;
  try {
    own.colour = colour_or(diffuse["color"], own.colour);
    own.colour[3] = opacity_of(effect["profile_COMMON"]);
    placement = placement_of(texture, sampler);
    own.has_glow_image = static_cast<bool>(emission["texture"]);
    if (!only_glows &&
        !(texture && emission["texture"].attribute("texture") == texture.attribute("texture"))) {
      const Colour glow = clamped(colour_or(emission["color"], own.has_glow_image ? white : Colour{}));
      own.glow = {glow[0], glow[1], glow[2]};
    }
  } catch (const Refused& fault) {  // The shape is still good.
    scene_.warn(fmt::format("{}, so the material {} may look different", fault.what(), in_quotes(own.name)));
  }
  const std::string id = image_id(effect, texture, sampler);
  if (const Xml image = file_.find("image", id)) {
    const auto [known, fresh] = images_.try_emplace(image);
    own.image = fresh ? known->second = load(image) : known->second;
  } else if (!id.empty()) {
    scene_.warn(
        fmt::format("{}: it has no <image> {}, so some faces have no texture", scene_.path, in_quotes(id)));
  }
  Look look = scene_.add_look(std::move(own), placement);
  look.uv_set = texture.attribute("texcoord");
  return look;
}

Index ColladaMaterials::load(const Xml& image) {
  const Xml from = image["init_from"];
  const std::string place = image.place() + ": the image";
  if (const Xml hex = from["hex"] ? from["hex"] : image["data"])
    return scene_.add_image(from_hex(hex.text()).value_or(""), place);
  const std::string uri = (from["ref"] ? from["ref"] : from).text();
  if (uri.starts_with("data:")) return scene_.add_image(from_data_uri(uri).value_or(""), place);
  for (const std::string& entry : {folder_ + uri, uri, folder_ + uri.substr(uri.find_last_of("/\\") + 1)}) {
    if (archive_ != nullptr && archive_->has(entry)) return scene_.add_image(archive_->read(entry), place);
  }
  return scene_.image_files.load(scene_.path, companion_named_by(scene_.path, uri), image.place());
}

}  // namespace seamline
