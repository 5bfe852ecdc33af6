#include "paint/looks.h"

#include <stb_image.h>

#include "common/adapter.h"

namespace seamline {
namespace {

/// 16,384 squared, which takes 1 GB.
constexpr double most_texels = 1 << 28;
/// An image up to this size is pixel art or a palette, which blending would spoil.
constexpr int largest_pixel_art = 128;
/// Exporters' default greys lie between this and white.
constexpr double darkest_default = 0.5;

template <std::size_t N>
Vec<N> blend(std::span<const Vec<N>> corners, const Foot& foot) {
  const Vec<N>* first = &corners[3 * foot.face];
  return foot.weights[0] * first[0] + foot.weights[1] * first[1] + foot.weights[2] * first[2];
}

Colour product(Colour a, const Colour& b) {
  for (int k = 0; k < 4; ++k) a[k] *= b[k];
  return a;
}

}  // namespace

Looks::Looks(Surface surface)
    : surface_(std::move(surface)),
      face_materials_(surface_.get(arrays::source_material)),
      uv_(surface_.get(arrays::source_uv)),
      colours_(surface_.get(arrays::source_colour)) {
  const std::vector<std::string> names = names_in(surface_.get(arrays::material_names));
  const auto colours = surface_.get(arrays::material_colour);
  const auto images = surface_.get(arrays::material_image);
  const auto cutoffs = surface_.get(arrays::material_cutoff);
  materials_.resize(names.size() + 1);
  std::vector<bool> used(names.size() + 1);
  for (const Index m : face_materials_) used[std::min<std::size_t>(m, names.size())] = true;
  std::map<std::array<Index, 2>, Texture> textures;
  for (std::size_t m = 0; m < names.size(); ++m) {
    if (!colours.empty()) materials_[m].colour = colours[m];
    if (!cutoffs.empty()) materials_[m].cutoff = cutoffs[m];
    if (!used[m] || images.empty() || images[m][0] == images[m][1] || uv_.empty()) continue;
    const auto [entry, fresh] = textures.try_emplace(images[m]);
    if (fresh)
      entry->second =
          decode(surface_.get(arrays::source_images).subspan(images[m][0], images[m][1] - images[m][0]));
    materials_[m].texture = entry->second;
    if (entry->second.rgba) continue;
    warnings_.push_back(
        fmt::format("the image of material {} cannot be decoded, and is not printed; save it as PNG or JPEG, "
                    "with at most "
                    "16384 pixels a side",
                    in_quotes(names[m])));
  }
  const double grey = at({0, {1, 0, 0}})[0];
  has_colours_ = grey < darkest_default;
  for (Index corner = 0; corner < 3 * surface_.triangles().size() && !has_colours_; ++corner) {
    Foot foot{corner / 3};
    foot.weights[corner % 3] = 1;
    has_colours_ = material_of(foot.face).texture.rgba || at(foot) != Vec3{grey, grey, grey};
  }
}

Looks::Texture Looks::decode(std::span<const std::uint8_t> file) {
  Texture texture;
  const auto size = static_cast<int>(std::min<std::size_t>(file.size(), std::numeric_limits<int>::max()));
  if (stbi_info_from_memory(file.data(), size, &texture.columns, &texture.rows, nullptr) == 0) return {};
  if (const double texels = std::abs(1.0 * texture.columns * texture.rows);
      texels == 0 || texels > most_texels)
    return {};
  texture.rgba.reset(stbi_load_from_memory(file.data(), size, &texture.columns, &texture.rows, nullptr, 4),
                     stbi_image_free);
  return texture;
}

Colour Looks::Texture::at(const Vec2& uv) const {
  constexpr int steps = 256;  // From one texel to the next.
  struct Between {
    std::array<std::size_t, 2> texels;
    std::array<int, 2> shares;
  };
  const auto locate = [&](double at, int count) {
    const auto place = static_cast<std::int64_t>((at - std::floor(at)) * count * steps) + steps / 2;
    const auto next = static_cast<int>(place / steps);
    int share = static_cast<int>(place % steps);
    if (std::max(columns, rows) <= largest_pixel_art) share = share < steps / 2 ? 0 : steps;
    return Between{{std::size_t(next > 0 ? next - 1 : count - 1), std::size_t(next < count ? next : 0)},
                   {steps - share, share}};
  };
  const Between x = locate(uv[0], columns);
  const Between y = locate(uv[1], rows);
  std::array<int, 4> sums{};
  for (int i = 0; i < 4; ++i) {
    const std::uint8_t* texel = rgba.get() + 4 * ((rows - 1 - y.texels[i / 2]) * columns + x.texels[i % 2]);
    for (int k = 0; k < 4; ++k) sums[k] += y.shares[i / 2] * x.shares[i % 2] * texel[k];
  }
  return (1.0 / (255 * steps * steps)) * Colour{1.0 * sums[0], 1.0 * sums[1], 1.0 * sums[2], 1.0 * sums[3]};
}

const Looks::Material& Looks::material_of(Index face) const {
  return face_materials_.empty() || face_materials_[face] == none ? materials_.back()
                                                                  : materials_[face_materials_[face]];
}

ImageLookup Looks::image() const {
  if (face_materials_.empty()) return {};
  return [this](Index face, const Vec2& uv) {
    const Texture& texture = material_of(face).texture;
    return texture.rgba ? texture.at(uv) : Colour{1, 1, 1, 1};
  };
}

Vec3 Looks::at(const Foot& foot) const {
  const Material& material = material_of(foot.face);
  Colour colour = material.colour;
  if (material.texture.rgba) colour = product(colour, material.texture.at(blend(uv_, foot)));
  if (!colours_.empty()) colour = product(colour, blend(colours_, foot));
  if (material.cutoff >= 0) colour[3] = std::max(colour[3], 0.0) >= material.cutoff ? 1 : 0;
  constexpr Vec3 paper_white{1, 1, 1};
  return paper_white + colour[3] * (Vec3{colour[0], colour[1], colour[2]} - paper_white);
}

}  // namespace seamline
