#include "cut/limit/closings.h"

#include <map>

#include "cut/tools/images.h"
#include "geometry/distance.h"

namespace seamline {
namespace {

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
                                   const Trial& trial, std::span<const Motion> symmetry) {
  std::map<std::pair<Index, Index>, Index> sides;
  std::vector<std::uint8_t> movable(seam.size());
  std::vector<std::uint8_t> stops(mesh.positions.size());
  std::vector<int> degrees(mesh.positions.size());
  for (Index side = 0; side < seam.size(); ++side) {
    const Index from = tail(mesh.triangles, side);
    if (mesh.twin[side] == none || (!kept.empty() && kept[side] != 0)) {
      stops[from] = 1;
    } else if (seam[side] != 0) {
      movable[side] = 1;
      ++degrees[from];
      sides[{from, head(mesh.triangles, side)}] = side;
    }
  }
  const auto is_tip = [&](Index v) { return degrees[v] == 1 && stops[v] == 0; };
  std::vector<Closing> closings;
  for (const Chain& chain : chain_seams(mesh, movable, stops)) {
    const Index first = sides.at({chain[0], chain[1]});
    const Index left = trial.pieces.of[first / 3];
    const Index right = trial.pieces.of[mesh.twin[first] / 3];
    if (left == right && !is_tip(chain.front()) && !is_tip(chain.back())) continue;
    Pairs pairs;
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const Index side = sides.at({chain[i - 1], chain[i]});
      pairs.push_back({uv[side], uv[next_side(mesh.twin[side])]});
      pairs.push_back({uv[next_side(side)], uv[mesh.twin[side]]});
    }
    const double length = length_of(chain, mesh.positions);
    const bool sliver = left != right && (trial.is_sliver[left] || trial.is_sliver[right]);
    closings.push_back({{chain},
                        middle_of(chain, mesh.positions),
                        sliver ? -length : gap_of(pairs, left != right) / (length + 1e-300),
                        sliver});
  }
  std::stable_sort(closings.begin(), closings.end(),
                   [](const Closing& a, const Closing& b) { return a.misfit < b.misfit; });
  if (symmetry.size() < 2) return closings;
  return with_images_joined(std::move(closings), symmetry, narrowest_strip * std::sqrt(surface_area(mesh)));
}

}  // namespace seamline
