#include "cut/repair/closings.h"

#include <seamline/geometry/mesh/distance.hpp>
#include "cut/repair/images.h"
#include "cut/repair/movable.h"

namespace seamline::cutting {
namespace {

/// Of the root of its area. A piece that hung by a shorter seam would be hard to cut out and to sew.
constexpr double neck_share = 0.2;
/// Of the root of the whole area. A shorter dart strains so little when it is closed that it is always tried.
constexpr double shortest_dart = 0.04;

using Pairs = std::vector<std::array<Vec2, 2>>;

/// The root-mean-square distance within the pairs, after the best rigid motion if they are `apart`.
double gap_of(const Pairs& pairs, bool apart) {
  const auto count = static_cast<double>(pairs.size());
  std::array<Vec2, 2> centres{};
  for (const auto& [a, b] : pairs) centres = {centres[0] + (1 / count) * a, centres[1] + (1 / count) * b};
  double squares = 0;
  Vec2 product{};
  for (auto [a, b] : pairs) {
    a = a - centres[0];
    b = b - centres[apart ? 1 : 0];
    squares += dot(a, a) + dot(b, b);
    product += Vec2{dot(a, b), cross(a, b)};
  }
  return std::sqrt(std::max(0.0, squares - 2 * (apart ? norm(product) : product[0])) / count);
}

Vec3 middle_of(const Chain& chain, std::span<const Vec3> positions) {
  Vec3 sum{};
  for (std::size_t i = 1; i < chain.size(); ++i)
    sum +=
        norm(positions[chain[i]] - positions[chain[i - 1]]) * (positions[chain[i]] + positions[chain[i - 1]]);
  const double length = length_of(chain, positions);
  return length > 0 ? (0.5 / length) * sum : positions[chain[0]];
}

std::vector<Closing> with_images_joined(std::vector<Closing> closings, std::span<const Motion> symmetry,
                                        double reach) {
  std::vector<Closing> joined;
  for (Closing& closing : closings) {
    const auto is_image = [&](const Closing& other) {
      return std::any_of(symmetry.begin() + 1, symmetry.end(), [&](const Motion& motion) {
        return other.chains.size() < symmetry.size() && norm(motion(other.middle) - closing.middle) < reach;
      });
    };
    const auto found = std::find_if(joined.begin(), joined.end(), is_image);
    found != joined.end() ? found->chains.push_back(closing.chains[0]) : joined.push_back(std::move(closing));
  }
  return joined;
}

}  // namespace

std::vector<Closing> find_closings(const Mesh& mesh, std::span<const std::uint8_t> seam,
                                   std::span<const std::uint8_t> kept, std::span<const Vec2> uv,
                                   const LayoutCheck& check, std::span<const Motion> symmetry,
                                   bool is_for_sewing) {
  const MovableSeams movable(mesh, seam, kept);
  std::vector<double> areas(check.pieces.count);
  for (Index f = 0; f < check.pieces.of.size(); ++f) areas[check.pieces.of[f]] += check.strains.areas[f];
  const double unit = std::sqrt(std::accumulate(areas.begin(), areas.end(), 0.0));
  std::vector<Closing> closings;
  for (const Chain& chain : movable.chains()) {
    const Index first = movable.side(chain[0], chain[1]);
    const Index left = check.pieces.of[first / 3];
    const Index right = check.pieces.of[mesh.twin[first] / 3];
    if (left == right && !movable.is_tip(chain.front()) && !movable.is_tip(chain.back())) continue;
    Pairs pairs;
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const Index side = movable.side(chain[i - 1], chain[i]);
      pairs.push_back({uv[side], uv[next_side(mesh.twin[side])]});
      pairs.push_back({uv[next_side(side)], uv[mesh.twin[side]]});
    }
    const double length = length_of(chain, mesh.positions);
    const bool sliver = left != right && (check.is_small[left] || check.is_small[right]);
    if (is_for_sewing && !sliver && left != right &&
        length < neck_share * std::sqrt(std::min(areas[left], areas[right])))
      continue;
    const bool is_nick = is_for_sewing && left == right && length < shortest_dart * unit;
    closings.push_back({{chain},
                        middle_of(chain, mesh.positions),
                        sliver    ? -length
                        : is_nick ? 0
                                  : gap_of(pairs, left != right) / (length + 1e-300),
                        sliver});
  }
  std::stable_sort(closings.begin(), closings.end(),
                   [](const Closing& a, const Closing& b) { return a.misfit < b.misfit; });
  if (symmetry.size() < 2) return closings;
  return with_images_joined(std::move(closings), symmetry, narrowest_strip * unit);
}

}  // namespace seamline::cutting
