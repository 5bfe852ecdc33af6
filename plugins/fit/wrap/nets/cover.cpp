#include "fit/wrap/nets/cover.h"

#include <map>

#include <seamline/geometry/base/random.hpp>
#include "fit/wrap/nets/labelling.h"
#include "fit/wrap/nets/net_fit.h"

namespace seamline::wrapping {
namespace {

/// The paper takes a fifth of the vertices, which ties the result to the resolution.
constexpr std::size_t geodesic_count = 300;
/// Share of the nets that the graph cut chooses. The rest are kept for what stays uncovered.
constexpr double selected_share = 0.8;
/// The first price of a border's length, over the covered distance times a net's reach.
constexpr double first_price = 0.05;
constexpr double price_growth = 1.3;
constexpr int challengers = 10;
constexpr int most_price_rounds = 20;
/// A label or an uncovered region with less than this share of the area gets no net.
constexpr double least_share = 0.003;
constexpr int adding_rounds = 3;
/// Multiples of the covered distance, beyond which a ruled surface and a net do not count.
constexpr double ruled_limit = 2, net_limit = 6;

class Coverer {
 public:
  Coverer(const Shell& shell, const CoverOptions& options)
      : shell_(shell),
        mesh_(shell.mesh()),
        options_(options),
        bending_(shell),
        regions_(shell),
        samples_(regions_.count) {
    const double width = 1 / std::sqrt(static_cast<double>(options.nets));
    net_options_ = {width / 5, 1.2 * width, options.error};
    for (Index face = 0; face < regions_.of.size(); ++face)
      samples_[regions_.of[face]].push_back({mesh_.centre(face), bending_.normals[face], mesh_.area(face)});
  }

  Cover run() && {
    add_nets(select(sample_geodesics()));
    cover_.selected = cover_.nets.size();
    for (int round = 0; round < adding_rounds; ++round) add_nets(through_uncovered());
    Labelling labels(shell_, net_limit * options_.error);
    labels.minimize(gaps_, first_price * net_options_.reach * options_.error, 4);
    cover_.label = std::move(labels.of);
    return std::move(cover_);
  }

 private:
  Geodesic trace_from(Index face) const {
    return trace_geodesic(shell_, bending_, face, bending_.steepest(face));
  }
  bool is_usable(const Geodesic& geodesic) const {
    return geodesic.length() > shell_.size[shell_.triangles[geodesic.faces[0]][0]];
  }

  /// From a face at each of some vertices.
  std::vector<Geodesic> sample_geodesics() {
    Random random(options_.seed);
    std::vector<Index> face_at(mesh_.positions.size());
    for (Index side = 0; side < mesh_.twin.size(); ++side) face_at[shell_.from(side)] = side / 3;
    std::vector<Geodesic> geodesics;
    for (std::size_t i = 0; i < std::min(geodesic_count, face_at.size()); ++i) {
      std::swap(face_at[i], face_at[i + random.below(face_at.size() - i)]);
      if (Geodesic own = trace_from(face_at[i]); is_usable(own)) geodesics.push_back(std::move(own));
    }
    cover_.geodesics = geodesics.size();
    return geodesics;
  }

  /// The labels that hold enough, the largest first.
  std::vector<Index> in_use(const Labelling& labels) const {
    std::map<Index, double> areas;
    for (Index face = 0; face < labels.of.size(); ++face) areas[labels.of[face]] += mesh_.area(face);
    std::vector<Index> used;
    for (const auto& [label, area] : areas) {
      if (label != none && area >= least_share) used.push_back(label);
    }
    std::stable_sort(used.begin(), used.end(), [&](Index a, Index b) { return areas[a] > areas[b]; });
    return used;
  }

  /// The price of borders, the paper's lambda, rises until few enough labels are left.
  std::vector<Geodesic> select(const std::vector<Geodesic>& geodesics) const {
    const double limit = ruled_limit * options_.error;
    std::vector<std::vector<Gap>> gaps(geodesics.size());
    parallel_for(gaps.size(), [&](std::size_t i) {
      options_.poll();
      gaps[i] = covered_by(shell_, geodesics[i], net_options_.reach, limit);
    });
    const auto wanted =
        static_cast<std::size_t>(std::ceil(selected_share * static_cast<double>(options_.nets)));
    Labelling labels(shell_, 1.5 * limit);
    double price = first_price * net_options_.reach * options_.error;
    std::vector<Index> used;
    for (int round = 0; round == 0 || (round < most_price_rounds && used.size() > wanted); ++round) {
      options_.poll();
      // After the first round, the labels in use defend their faces against a part of the others.
      for (Index label = round == 0 ? 0 : round % challengers; label < gaps.size();
           label += round == 0 ? 1 : challengers)
        labels.expand(label, gaps[label], price);
      for (const Index label : used) labels.expand(label, gaps[label], price);
      used = in_use(labels);
      price *= used.size() > 2 * wanted ? price_growth * price_growth : price_growth;
    }
    used.resize(std::min(used.size(), wanted));
    std::vector<Geodesic> chosen;
    for (const Index label : used) chosen.push_back(geodesics[label]);
    return chosen;
  }

  void add_nets(const std::vector<Geodesic>& geodesics) {
    const std::size_t first = cover_.nets.size();
    cover_.nets.resize(first + geodesics.size());
    gaps_.resize(cover_.nets.size());
    parallel_for(geodesics.size(), [&](std::size_t i) {
      options_.poll();
      const Index region = regions_.of[geodesics[i].faces[0]];
      cover_.nets[first + i] = fit_net(geodesics[i], samples_[region], net_options_);
      gaps_[first + i] = gaps_to(cover_.nets[first + i], region);
    });
  }

  std::vector<Gap> gaps_to(const GeodesicNet& net, Index region) const {
    const std::vector<Triangle> triangles = net.triangles();
    const Mesh sheet{net.points, triangles};
    const ClosestPoints closest(sheet);
    const double limit = net_limit * options_.error;
    std::vector<Gap> gaps;
    for (Index face = 0; face < regions_.of.size(); ++face) {
      if (regions_.of[face] != region) continue;
      const Nearest found = closest.nearest_within(mesh_.centre(face), limit);
      if (found.foot.face == none) continue;
      // A radian counts as much as the covered distance, so that a net takes no faces that it cuts across.
      const double angle = angle_between(sheet.normal(found.foot.face), bending_.normals[face]);
      const double distance = std::sqrt(found.squared_distance) + options_.error * angle * angle;
      if (distance < limit) gaps.push_back({face, distance});
    }
    return gaps;
  }

  /// A geodesic through the worst face of each uncovered region, the worst regions first (Sec. 3.2.4).
  std::vector<Geodesic> through_uncovered() const {
    std::vector<double> distance(mesh_.triangles.size(), net_limit * options_.error);
    for (const std::vector<Gap>& gaps : gaps_) {
      for (const Gap& gap : gaps) distance[gap.face] = std::min(distance[gap.face], gap.distance);
    }
    DisjointSets sets(distance.size());
    for (Index side = 0; side < mesh_.twin.size(); ++side) {
      if (shell_.line[side] == none &&
          std::min(distance[side / 3], distance[mesh_.twin[side] / 3]) > options_.error)
        sets.join(side / 3, mesh_.twin[side] / 3);
    }
    struct Hole {
      double volume = 0, area = 0;
      Index worst = none;
    };
    std::vector<Hole> holes(distance.size());
    for (Index face = 0; face < distance.size(); ++face) {
      if (distance[face] <= options_.error) continue;
      Hole& hole = holes[sets.find(face)];
      hole.area += mesh_.area(face);
      hole.volume += mesh_.area(face) * distance[face];
      if (hole.worst == none || distance[face] > distance[hole.worst]) hole.worst = face;
    }
    std::erase_if(holes, [](const Hole& hole) { return hole.area < least_share; });
    std::stable_sort(holes.begin(), holes.end(),
                     [](const Hole& a, const Hole& b) { return a.volume > b.volume; });
    std::vector<Geodesic> geodesics;
    for (const Hole& hole : holes) {
      if (cover_.nets.size() + geodesics.size() >= options_.nets) break;
      if (Geodesic own = trace_from(hole.worst); is_usable(own)) geodesics.push_back(std::move(own));
    }
    return geodesics;
  }

  const Shell& shell_;
  Mesh mesh_;
  const CoverOptions& options_;
  Bending bending_;
  Patches regions_;                           ///< Between creases. No net reaches across one.
  std::vector<std::vector<Sample>> samples_;  ///< Per region.
  NetOptions net_options_{};
  std::vector<std::vector<Gap>> gaps_;  ///< Per net.
  Cover cover_;
};

}  // namespace

Cover cover_with_nets(const Shell& shell, const CoverOptions& options) {
  return Coverer(shell, options).run();
}

}  // namespace seamline::wrapping
