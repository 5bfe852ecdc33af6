#include "paint/swatches.h"

#include <set>

namespace seamline {
namespace {

/// An image is looked at in so many steps across its width, but in no more than these across one box.
constexpr double steps_per_image = 128;
constexpr double most_steps = 48;

/// An island may touch the next swatch. So much of its box is left out on each side.
constexpr double box_margin = 0.03;

/// Whether the image has no sudden change within the box.
bool is_smooth(const ImageLookup& image, Index face, const Box<2>& box) {
  const Vec2 size = (1 - 2 * box_margin) * box.size();
  const auto steps = [&](int k) {
    return static_cast<int>(std::min(most_steps, std::ceil(steps_per_image * size[k])));
  };
  const int columns = steps(0);
  const int rows = steps(1);
  const Vec2 low = box.low + box_margin * box.size();
  std::vector<Colour> last(columns + 1);
  for (int y = 0; y <= rows; ++y) {
    for (int x = 0; x <= columns; ++x) {
      const Colour colour =
          image(face, low + Vec2{size[0] * x / std::max(columns, 1), size[1] * y / std::max(rows, 1)});
      if ((y > 0 && norm(colour - last[x]) > same_colour) ||
          (x > 0 && norm(colour - last[x - 1]) > same_colour))
        return false;
      last[x] = colour;
    }
  }
  return true;
}

}  // namespace

std::vector<Index> find_swatches(const Mesh& mesh, std::span<const Vec2> uv, std::span<const Index> material,
                                 const ImageLookup& image) {
  const auto shares_material = [&](Index side) {
    return mesh.twin[side] != none &&
           (material.empty() || material[side / 3] == material[mesh.twin[side] / 3]);
  };
  std::vector<std::uint8_t> torn(uv.size());
  for (Index side = 0; side < torn.size(); ++side)
    torn[side] = !shares_material(side) || jumps(uv, side, mesh.twin[side]);
  const DisjointSets::Labels labels = label_pieces(mesh.twin, torn);
  struct Island {
    Box<2> box;
    Index face = none;
    bool is_swatch = false;
  };
  std::vector<Island> islands(labels.count);
  for (Index corner = 0; corner < uv.size(); ++corner) {
    islands[labels.of[corner / 3]].box.add(uv[corner]);
    islands[labels.of[corner / 3]].face = corner / 3;
  }
  parallel_each(islands.size(),
                [&](Index i) { islands[i].is_swatch = is_smooth(image, islands[i].face, islands[i].box); });

  // Two islands show one swatch if they lie within it, or if it is there twice.
  const auto look_alike = [&](const Island& a, const Island& b) {
    const auto colour = [&](const Island& island, double share) {
      return image(island.face, island.box.low + share * island.box.size());
    };
    Box<2> both = a.box;
    both.add(b.box);
    const double difference =
        std::max(norm(colour(a, 0.25) - colour(b, 0.25)), norm(colour(a, 0.75) - colour(b, 0.75)));
    const auto is_reached = [&](const Island& island) {
      const Vec2 inner = both.low + box_margin * both.size();
      const Vec2 outer = both.high - box_margin * both.size();
      const Vec2 centre = 0.5 * (island.box.low + island.box.high);
      const Vec2 nearest{std::min(std::max(centre[0], inner[0]), outer[0]),
                         std::min(std::max(centre[1], inner[1]), outer[1])};
      return norm(image(island.face, nearest) - colour(island, 0.5)) <= same_colour;
    };
    return difference <= same_colour || (is_reached(a) && is_reached(b) && is_smooth(image, a.face, both));
  };
  DisjointSets swatches(islands.size());
  std::set<std::pair<Index, Index>> tried;
  for (Index side = 0; side < torn.size(); ++side) {
    if (torn[side] == 0 || !shares_material(side)) continue;
    const Index a = labels.of[side / 3];
    const Index b = labels.of[mesh.twin[side] / 3];
    if (islands[a].is_swatch && islands[b].is_swatch && swatches.find(a) != swatches.find(b) &&
        tried.insert(std::minmax(a, b)).second && look_alike(islands[a], islands[b])) {
      swatches.join(a, b);
    }
  }
  std::vector<Index> found;
  for (const Index island : labels.of)
    found.push_back(islands[island].is_swatch ? swatches.find(island) : none);
  return found;
}

}  // namespace seamline
