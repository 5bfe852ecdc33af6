#include "unfold/search/prices.h"

#include <map>

namespace seamline {
namespace {

/// A cut of this many millimetres costs 1, or one of the mean length if that is less.
constexpr double usual_cut = 15;
constexpr double flat_cut = 6;

/// An edge of fewer millimetres is fiddly: as a cut it lacks room for its number, and as a fold it tears.
constexpr double short_edge = 5;
constexpr double short_cut = 2;
constexpr double short_fold = 40;
/// A short fold is safe if the face on one side is no larger than this many of its squares.
constexpr double light_face = 5;

std::vector<double> prices_by_length(const Hinges& hinges, double unit, double flat) {
  std::vector<double> prices(hinges.joint.size());
  for (Index side = 0; side < prices.size(); ++side) {
    if (hinges.joint[side] != Joint::open)
      prices[side] = hinges.length[side] / unit + (hinges.joint[side] > Joint::bent ? flat : 0);
  }
  return prices;
}

}  // namespace

DisjointSets::Labels flat_regions(const Hinges& hinges) {
  return label_pieces(hinges.mesh.twin, hinges.looser_than(Joint::flat));
}

double mean_length(const Hinges& hinges) {
  return std::accumulate(hinges.length.begin(), hinges.length.end(), 0.0) /
         static_cast<double>(hinges.length.size());
}

std::vector<double> bare_prices(const Hinges& hinges, double flat) {
  return prices_by_length(hinges, mean_length(hinges), flat);
}

std::vector<double> paper_prices(const Hinges& hinges) {
  std::vector<double> prices = prices_by_length(hinges, std::min(mean_length(hinges), usual_cut), flat_cut);
  const DisjointSets::Labels regions = flat_regions(hinges);
  std::vector<double> areas(regions.count);
  for (Index face = 0; face < hinges.face_count(); ++face) areas[regions.of[face]] += hinges.face_area(face);
  const auto between = [&](Index side) {
    return std::pair(regions.of[side / 3], regions.of[hinges.mesh.twin[side] / 3]);
  };
  std::map<std::pair<Index, Index>, double> contacts;
  for (Index side = 0; side < prices.size(); ++side) {
    if (hinges.joint[side] == Joint::bent) contacts[between(side)] += hinges.length[side];
  }
  for (Index side = 0; side < prices.size(); ++side) {
    if (hinges.joint[side] != Joint::bent) continue;
    const auto [own, other] = between(side);
    const double contact = contacts[{own, other}];
    const bool tears = std::min(areas[own], areas[other]) > light_face * contact * contact;
    prices[side] += hinges.length[side] / contact * std::max(0.0, 1 - contact / short_edge) *
                    (tears ? -short_fold : short_cut);
  }
  return prices;
}

}  // namespace seamline
