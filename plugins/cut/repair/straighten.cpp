#include "cut/repair/straighten.h"

#include <map>
#include <set>

#include <seamline/geometry/base/ties.hpp>
#include "cut/repair/strip.h"

namespace seamline {
namespace {

struct Route {
  Strip strip;
  TautPath path;
  double cost = infinity;
};

struct Node {
  Index vertex;
  Vec3 weights;
};

struct Stop {
  Vec3 point;
  double price;
};

double cost_of(std::span<const Stop> stops) {
  double cost = 0;
  for (std::size_t i = 1; i < stops.size(); ++i)
    cost += norm(stops[i].point - stops[i - 1].point) * (stops[i].price + stops[i - 1].price) / 2;
  return cost;
}

class Straightener {
 public:
  Straightener(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const double> prices)
      : mesh_(mesh), prices_(prices), blocked_(mesh.positions.size()), crossed_(mesh.triangles.size()) {
    made_.positions.assign(mesh.positions.begin(), mesh.positions.end());
    for (Index side = 0; side < seam.size(); ++side) {
      if (seam[side] == 0 && mesh.twin[side] != none) continue;
      blocked_[from(side)] = true;
      seam_sides_[{from(side), to(side)}] = side;
    }
  }

  /// Empty if it must wait.
  Chain add(const Chain& chain) {
    if (chain.size() < 3 || chain.front() == chain.back()) return chain;
    first_ = chain.front();
    last_ = chain.back();
    const std::set<Index> own(chain.begin() + 1, chain.end() - 1);
    Strip strip;
    for (std::size_t i = 1; i + 1 < chain.size(); ++i)
      circle(seam_sides_.at({chain[i - 1], chain[i]}), seam_sides_.at({chain[i], chain[i + 1]}) / 3, strip);
    if (is_taken(strip)) return {};
    Route best = route(std::move(strip));
    for (double before = infinity; best.cost < before;) {
      before = best.cost;
      for (const Index v : std::vector(best.path.bends)) {
        if (blocked_[v] && !own.contains(v)) continue;
        Route other = route(round_the_other_way(best.strip, v));
        if (other.cost < (1 - tie) * best.cost) best = std::move(other);
      }
    }
    std::vector<Stop> stops;
    for (const Index v : chain) stops.push_back(stop_at(v));
    return best.cost < cost_of(stops) ? split_along(best) : chain;
  }

  Remesh finish() && {
    for (Index face = 0; face < crossed_.size(); ++face) {
      if (!crossed_[face]) add_polygon(face, {corner(3 * face), corner(3 * face + 1), corner(3 * face + 2)});
    }
    return std::move(made_);
  }

 private:
  Index from(Index side) const { return tail(mesh_.triangles, side); }
  Index to(Index side) const { return head(mesh_.triangles, side); }
  bool touches(Index side, Index v) const { return from(side) == v || to(side) == v; }

  void append(Strip& strip, Index side) const {
    !strip.empty() && strip.back() == mesh_.twin[side] ? strip.pop_back() : strip.push_back(side);
  }

  /// From the face of `side` to the face `goal`, with the head of `side` on the right.
  void circle(Index side, Index goal, Strip& strip) const {
    for (; side / 3 != goal; side = mesh_.twin[next_side(side)]) append(strip, next_side(side));
  }

  Strip round_the_other_way(const Strip& strip, Index v) const {
    const auto touches_it = [&](Index side) { return touches(side, v); };
    const auto begin = std::find_if(strip.begin(), strip.end(), touches_it);
    if (begin == strip.end()) return {};
    const auto end = std::find_if_not(begin, strip.end(), touches_it);
    Strip other(strip.begin(), begin);
    const auto turn = to(*begin) == v ? next_side : previous_side;
    for (Index side = *begin; side / 3 != mesh_.twin[*(end - 1)] / 3; side = mesh_.twin[turn(side)])
      append(other, turn(side));
    for (auto rest = end; rest != strip.end(); ++rest) append(other, *rest);
    return other;
  }

  bool is_taken(const Strip& strip) const {
    return std::any_of(strip.begin(), strip.end(),
                       [&](Index side) { return crossed_[side / 3] || crossed_[mesh_.twin[side] / 3]; });
  }

  Vec3 point_on(Index side, double share) const {
    return (1 - share) * mesh_.corner(side) + share * mesh_.corner(next_side(side));
  }

  /// Its cost is infinite unless it passes through free faces, and through each only once.
  Route route(Strip strip) const {
    while (!strip.empty() && touches(strip.back(), last_)) strip.pop_back();
    strip.erase(strip.begin(),
                std::find_if(strip.begin(), strip.end(), [&](Index side) { return !touches(side, first_); }));
    if (strip.empty() || is_taken(strip)) return {};
    std::vector<Index> faces{strip[0] / 3};
    for (const Index side : strip) faces.push_back(mesh_.twin[side] / 3);
    std::sort(faces.begin(), faces.end());
    if (std::adjacent_find(faces.begin(), faces.end()) != faces.end()) return {};

    Route made{strip, pull_taut(mesh_, strip, seam_clearance)};
    std::vector<Stop> stops{stop_at(first_)};
    for (std::size_t i = 0; i < strip.size(); ++i) {
      const double share = made.path.shares[i];
      stops.push_back({point_on(strip[i], share),
                       std::lerp(stop_at(from(strip[i])).price, stop_at(to(strip[i])).price, share)});
    }
    stops.push_back(stop_at(last_));
    made.cost = cost_of(stops);
    return made;
  }

  Stop stop_at(Index v) const { return {mesh_.positions[v], prices_.empty() ? 1 : prices_[v]}; }

  Node corner(Index side) const {
    Node node{from(side), {}};
    node.weights[side % 3] = 1;
    return node;
  }

  Node between(Index side, double share, Index vertex) const {
    return {vertex, (1 - share) * corner(side).weights + share * corner(next_side(side)).weights};
  }

  /// Triangulates three or four nodes.
  void add_polygon(Index face, std::vector<Node> nodes) {
    const auto diagonal = [&](int k) {
      return norm(made_.positions[nodes[k].vertex] - made_.positions[nodes[k + 2].vertex]);
    };
    if (nodes.size() == 4 && diagonal(1) < diagonal(0))
      std::rotate(nodes.begin(), nodes.begin() + 1, nodes.end());
    for (std::size_t k = 1; k + 1 < nodes.size(); ++k) {
      made_.triangles.push_back({nodes[0].vertex, nodes[k].vertex, nodes[k + 1].vertex});
      made_.weights.insert(made_.weights.end(), {nodes[0].weights, nodes[k].weights, nodes[k + 1].weights});
      made_.parents.push_back(face);
    }
    crossed_[face] = true;
  }

  /// A face at an end of the path.
  void split_from_corner(Index side, const Node& middle) {
    add_polygon(side / 3, {corner(side), middle, corner(previous_side(side))});
    add_polygon(side / 3, {middle, corner(next_side(side)), corner(previous_side(side))});
  }

  Chain split_along(const Route& route) {
    Chain chain{first_};
    Index entry = none;
    Node in{};
    for (std::size_t i = 0; i < route.strip.size(); ++i) {
      const Index exit = route.strip[i];
      const double share = route.path.shares[i];
      chain.push_back(static_cast<Index>(made_.positions.size()));
      made_.positions.push_back(point_on(exit, share));
      const Node out = between(exit, share, chain.back());
      if (i == 0) {
        split_from_corner(exit, out);
      } else {
        const bool right = exit == next_side(entry);
        const Index tip = right ? exit : entry;  // The corner that is cut off.
        add_polygon(exit / 3, {right ? in : out, corner(tip), right ? out : in});
        add_polygon(exit / 3,
                    {right ? out : in, corner(next_side(tip)), corner(previous_side(tip)), right ? in : out});
      }
      entry = mesh_.twin[exit];
      in = between(entry, 1 - share, chain.back());
    }
    split_from_corner(entry, in);
    chain.push_back(last_);
    return chain;
  }

  const Mesh& mesh_;
  std::span<const double> prices_;
  std::map<std::pair<Index, Index>, Index> seam_sides_;
  std::vector<bool> blocked_;  ///< Per vertex: on a cut or a boundary.
  std::vector<bool> crossed_;  ///< Per face.
  Remesh made_;
  Index first_ = none;  ///< The ends of the chain at hand.
  Index last_ = none;
};

}  // namespace

Straightened straighten(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Chain> chains,
                        std::span<const double> prices) {
  Straightener straightener(mesh, seam, prices);
  Straightened result;
  for (const Chain& chain : chains) {
    const Chain taut = straightener.add(chain);
    taut.empty() ? result.waiting.push_back(chain) : result.chains.push_back(taut);
  }
  result.mesh = std::move(straightener).finish();
  return result;
}

}  // namespace seamline
