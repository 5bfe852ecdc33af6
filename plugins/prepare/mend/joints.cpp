#include <map>
#include <optional>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>
#include "prepare/mend/steps.h"

namespace seamline {
namespace {

/// Trying all pairs at an edge with more faces would take too long. They stay apart.
constexpr std::size_t most_candidates = 16;

/// Which of the file's own pieces hang together, and which way round. Member 2p + 1 is piece p turned over.
class Sheets {
 public:
  explicit Sheets(const Soup& soup)
      : pieces_(label_pieces(soup.twin, {})), sets_(2 * pieces_.count), areas_(pieces_.count) {
    for (std::size_t f = 0; f < pieces_.of.size() && pieces_.count > 1; ++f)
      areas_[pieces_.of[f]] += soup.mesh().area(f);
  }

  /// False if that would make a sheet one-sided.
  bool join(Index face, Index other, bool agree) {
    const Index a = 2 * pieces_.of[face];
    const Index b = 2 * pieces_.of[other] + (agree ? 0 : 1);
    if (sets_.find(a) == sets_.find(b ^ 1)) return false;
    sets_.join(a, b);
    sets_.join(a ^ 1, b ^ 1);
    return true;
  }

  void label(Joints& joints) {
    std::vector<double> votes(2 * pieces_.count);
    for (Index p = 0; p < pieces_.count; ++p) votes[sets_.find(2 * p)] += areas_[p];
    joints.part.resize(pieces_.of.size());
    joints.turned.resize(pieces_.of.size());
    for (std::size_t f = 0; f < pieces_.of.size(); ++f) {
      const Index root = sets_.find(2 * pieces_.of[f]);
      const Index winner = votes[root | 1] > (1 + tie) * votes[root & ~1U] ? 1 : 0;
      joints.part[f] = root / 2;
      joints.turned[f] = root % 2 != winner ? 1 : 0;
    }
  }

 private:
  DisjointSets::Labels pieces_;
  DisjointSets sets_;
  std::vector<double> areas_;
};

class Joiner {
 public:
  explicit Joiner(const Soup& soup) : soup_(soup), sheets_(soup) { joints_.mate = soup.twin; }

  Joints run() {
    const EdgeGroups edges(soup_, loose_sides(soup_.twin));
    std::vector<std::vector<Index>> crowds;
    for (std::size_t e = 0; e < edges.size(); ++e) {
      const std::span<const Index> sides = edges[e];
      if (sides.size() == 1) joints_.open.push_back(sides[0]);
      if (sides.size() == 2 && !is_label(sides[0], sides[1])) pair_plainly(sides[0], sides[1]);
      if (sides.size() > 2) crowds.push_back(pair_the_evident(sides));
    }
    // These come last, so that a one-sided surface is cut where the file has it change sides.
    for (const auto& [a, b] : disagreeing_) {
      if (!pair(a, b)) joints_.one_sided.push_back(a);
    }
    sheets_.label(joints_);
    if (crowds.empty()) return std::move(joints_);
    inside_out_ = total_volume() < 0;
    for (std::vector<Index>& sides : crowds) pair_crowd(sides);
    const std::map<Index, Vec2> misfits = rate_sheets(crowds);
    for (std::vector<Index>& sides : crowds) pair_smoothest(std::move(sides), misfits);
    sheets_.label(joints_);
    return std::move(joints_);
  }

 private:
  std::pair<Index, Index> own_ends(Index side) const {
    return std::minmax({tail(soup_.triangles, side), head(soup_.triangles, side)});
  }
  bool agree(Index a, Index b) const { return soup_.from(a) == soup_.to(b); }

  /// Faces that lie on each other and face the same way are two layers, and no fold.
  bool is_label(Index a, Index b) const {
    return !agree(a, b) && own_ends(a) != own_ends(b) && soup_.lie_on_each_other(a, b);
  }

  bool pair(Index a, Index b) {
    if (!sheets_.join(a / 3, b / 3, agree(a, b))) return false;
    joints_.mate[a] = b;
    joints_.mate[b] = a;
    return true;
  }

  void pair_plainly(Index a, Index b) {
    agree(a, b) ? void(pair(a, b)) : void(disagreeing_.emplace_back(a, b));
  }

  /// Calls take(a, b) for each key that just two sides have, and returns the other sides.
  template <class KeyOf, class Take>
  static std::vector<Index> take_couples(std::span<const Index> sides, const KeyOf& key, const Take& take) {
    std::map<decltype(key(0)), std::vector<Index>> alike;
    for (const Index side : sides) alike[key(side)].push_back(side);
    std::vector<Index> rest;
    for (const auto& entry : alike) {
      const std::vector<Index>& some = entry.second;
      some.size() == 2 ? take(some[0], some[1]) : void(rest.insert(rest.end(), some.begin(), some.end()));
    }
    std::sort(rest.begin(), rest.end());
    return rest;
  }

  /// Sides within one polygon, and those that the file joins the wrong way round.
  std::vector<Index> pair_the_evident(std::span<const Index> sides) {
    const auto take = [&](Index a, Index b) { pair_plainly(a, b); };
    std::vector<Index> rest = take_couples(
        sides, [&](Index side) { return own_ends(side); }, take);
    if (rest.size() > 2) {
      joints_.crowded.push_back(rest[0]);
      // An empty face points nowhere.
      std::erase_if(rest, [&](Index side) { return soup_.is_empty(soup_.points(side / 3)); });
    }
    return take_couples(
        rest, [&](Index side) { return soup_.polygon(side / 3); }, take);
  }

  double total_volume() const {
    const Mesh mesh = soup_.mesh();
    return parallel_sum(mesh.triangles.size(), [&](Index f) {
      return (joints_.turned[f] != 0 ? -1 : 1) * dot(mesh.normal(f), mesh.corner(3 * f) - mesh.corner(0));
    });
  }

  /// Whether a side runs from its lower place to the higher, once its sheet agrees with itself.
  bool ascends(Index side) const {
    return (soup_.from(side) < soup_.to(side)) != (joints_.turned[side / 3] != 0);
  }

  /// Leaves in `sides` those that are still to be compared.
  void pair_crowd(std::vector<Index>& sides) {
    std::vector<std::array<Index, 2>> couples;
    std::vector<Index> rest = take_couples(
        sides, [&](Index side) { return joints_.part[side / 3]; },
        [&](Index a, Index b) {
          couples.push_back({a, b});
        });
    if (!rest.empty() && pair_as_solids(sides)) return sides.clear();
    for (const auto& [a, b] : couples) pair(a, b);
    sides = rest.size() <= most_candidates ? std::move(rest) : std::vector<Index>();
  }

  /// Going round the edge, inside and outside take turns where solids touch. Each inside joins its two walls.
  bool pair_as_solids(const std::vector<Index>& sides) {
    if (sides.size() % 2 == 1 || sides.size() < 4) return false;
    const auto [low, high] = std::minmax({soup_.from(sides[0]), soup_.to(sides[0])});
    const Vec3 axis = soup_.input.positions[high] - soup_.input.positions[low];
    const Vec3 zero = soup_.wing(sides[0]);
    const Vec3 quarter = (1 / norm(axis)) * cross(axis, zero);
    struct Wall {
      double angle;
      Index side;
      bool enters;  ///< Its inside lies towards larger angles.
    };
    std::vector<Wall> walls;
    for (const Index side : sides) {
      const Vec3 wing = soup_.wing(side);
      walls.push_back({std::atan2(dot(wing, quarter), dot(wing, zero)), side, ascends(side) == inside_out_});
    }
    const auto at = [&](std::size_t i) -> Wall& { return walls[i % walls.size()]; };
    std::sort(walls.begin(), walls.end(), [](const Wall& a, const Wall& b) {
      return std::tie(a.angle, a.side) < std::tie(b.angle, b.side);
    });
    // No solid is thin as nothing, so between two walls that lie on each other is outside, whichever way they
    // face.
    std::optional<std::size_t> entry;
    for (std::size_t i = 0; i < walls.size(); ++i) {
      if (std::abs(std::remainder(at(i + 1).angle - at(i).angle, 2 * pi)) > coincident) continue;
      if (entry && *entry % 2 == i % 2) return false;
      entry = i + 1;
      // The earlier sheet keeps its side, at every edge alike.
      const bool first_leads = joints_.part[at(i).side / 3] <= joints_.part[at(i + 1).side / 3];
      if (first_leads ? at(i).enters : !at(i + 1).enters) std::swap(at(i), at(i + 1));
    }
    for (std::size_t i = 0; i < walls.size() && !entry; ++i) {
      if (at(i).enters == at(i + 1).enters) return false;
    }
    for (std::size_t i = entry.value_or(at(0).enters ? 0 : 1) % 2; i < walls.size(); i += 2)
      pair(at(i).side, at(i + 1).side);
    return true;
  }

  /// From 0 where one face goes straight on from the other, to 2 where they lie on each other.
  double bend(Index a, Index b) const { return 1 + dot(soup_.wing(a), soup_.wing(b)); }

  /// Per sheet: by how much its best joints bend more than the best at their edges, summed, and their number.
  std::map<Index, Vec2> rate_sheets(const std::vector<std::vector<Index>>& crowds) const {
    std::map<Index, Vec2> misfits;
    for (const std::vector<Index>& sides : crowds) {
      std::vector<double> best(sides.size(), 2);
      for (std::size_t i = 0; i < sides.size(); ++i) {
        for (const Index other : sides) best[i] = std::min(best[i], bend(sides[i], other));
      }
      for (std::size_t i = 0; i < sides.size(); ++i)
        misfits[joints_.part[sides[i] / 3]] += {best[i] - *std::min_element(best.begin(), best.end()), 1};
    }
    return misfits;
  }

  /// Those first that continue each other best, and among equals those that agree about the outside. The odd
  /// one out is from the sheet that fits worst overall: decided edge by edge, a surface would weave between
  /// two layers.
  void pair_smoothest(std::vector<Index> sides, const std::map<Index, Vec2>& misfits) {
    const auto rank = [&](Index side) {
      const Vec2& sum = misfits.at(joints_.part[side / 3]);
      return std::tuple(std::lround(sum[0] / sum[1] / coincident), joints_.part[side / 3], side);
    };
    if (sides.size() % 2 == 1)
      sides.erase(
          std::max_element(sides.begin(), sides.end(), [&](Index a, Index b) { return rank(a) < rank(b); }));
    std::vector<std::tuple<long, bool, Index, Index>> choices;
    for (const Index a : sides) {
      for (const Index b : sides) {
        if (a < b && !soup_.lie_on_each_other(a, b))
          choices.emplace_back(std::lround(bend(a, b) / coincident), ascends(a) == ascends(b), a, b);
      }
    }
    std::sort(choices.begin(), choices.end());
    for (const auto& [level, disagree, a, b] : choices) {
      if (joints_.mate[a] == none && joints_.mate[b] == none) pair(a, b);
    }
  }

  const Soup& soup_;
  Sheets sheets_;
  Joints joints_;
  std::vector<std::pair<Index, Index>> disagreeing_;
  bool inside_out_ = false;
};

}  // namespace

Joints join_faces(const Soup& soup) { return Joiner(soup).run(); }

}  // namespace seamline
