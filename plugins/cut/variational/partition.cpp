#include "cut/variational/partition.h"

namespace seamline::variational {
namespace {

/// No crossing comes nearer to a vertex than this share of its edge.
constexpr double least_share = 1e-3;

struct Node {
  Index id;
  Vec3 at;  ///< Barycentric.
};

Vec3 corner_weights(int k) { return {k == 0 ? 1.0 : 0.0, k == 1 ? 1.0 : 0.0, k == 2 ? 1.0 : 0.0}; }

class FaceSplitter {
 public:
  FaceSplitter(const Domain& domain, const Levels& levels, std::span<const Foot> places, Partition& cut)
      : domain_(domain),
        levels_(levels),
        places_(places),
        cut_(cut),
        point_on_(domain.mesh.twin.size(), none) {}

  void split(Index face) {
    face_ = face;
    const Triangle& t = domain_.mesh.triangles[face];
    std::array<Node, 3> corner{};
    std::array<Node, 3> leaving{};   // On each side, as its tail sees it.
    std::array<Node, 3> arriving{};  // And as its head does.
    int whole = -1;
    for (int k = 0; k < 3; ++k) {
      corner[k] = {t[k], corner_weights(k)};
      if (cut_.region[t[k]] == cut_.region[t[(k + 1) % 3]]) {
        whole = k;
      } else {
        std::tie(leaving[k], arriving[k]) = cross_side(k);
      }
    }
    if (whole >= 0) {
      const int b = whole;
      const int c = (whole + 1) % 3;
      const int a = (whole + 2) % 3;
      add_shard(corner[a], leaving[a], arriving[c]);
      add_quad(arriving[a], corner[b], corner[c], leaving[c]);
      link(leaving[a], arriving[c]);
      link(leaving[c], arriving[a]);
      return;
    }
    const Vec3 centre = !places_.empty() ? places_[cut_.place_count].weights
                                         : (1.0 / 3) * (leaving[0].at + leaving[1].at + leaving[2].at);
    for (int k = 0; k < 3; ++k) {
      const Node middle{static_cast<Index>(cut_.node_count()), centre};
      cut_.points.push_back({{face, centre}, t[k], cut_.place_count});
      add_quad(corner[k], leaving[k], middle, arriving[(k + 2) % 3]);
      link(leaving[k], middle);
      link(middle, arriving[(k + 2) % 3]);
    }
    ++cut_.place_count;
  }

 private:
  Vec2 flat(const Node& node) const {
    const FlatTriangle& corners = domain_.flat[face_];
    return node.at[1] * corners[1] + node.at[2] * corners[2];
  }

  /// Eq. 31: how far along an edge the cut crosses it.
  double crossing(Index from, Index to) const {
    const auto lead = [&](Index v) {
      return std::abs(levels_[cut_.region[from]][v] - levels_[cut_.region[to]][v]);
    };
    const double sum = lead(from) + lead(to);
    return sum > 0 ? std::clamp(lead(from) / sum, least_share, 1 - least_share) : 0.5;
  }

  std::pair<Node, Node> cross_side(int k) {
    const Index side = 3 * face_ + k;
    const Index twin = domain_.mesh.twin[side];
    const auto at_share = [k](double share) {
      return (1 - share) * corner_weights(k) + share * corner_weights((k + 1) % 3);
    };
    Vec3 at{};
    if (twin != none && point_on_[twin] != none) {
      const CutPoint& known = cut_.points[point_on_[twin]];
      at = at_share(known.foot.weights[twin % 3]);
      point_on_[side] = known.across;
    } else {
      const Index from = tail(domain_.mesh.triangles, side);
      const Index to = head(domain_.mesh.triangles, side);
      at = places_.empty() ? at_share(crossing(from, to)) : places_[cut_.place_count].weights;
      const Index first = point_on_[side] = static_cast<Index>(cut_.points.size());
      cut_.points.push_back({{face_, at}, from, cut_.place_count, first + 1});
      cut_.points.push_back({{face_, at}, to, cut_.place_count++, first});
    }
    const Index offset = domain_.vertex_count();
    return {{offset + point_on_[side], at}, {offset + cut_.points[point_on_[side]].across, at}};
  }

  Shard shard(const Node& a, const Node& b, const Node& c) const {
    const double area = dot(a.at, cross(b.at, c.at)) * domain_.elements[face_].area;
    return {element_of({a.id, b.id, c.id}, {flat(a), flat(b), flat(c)}, area, face_), {a.at, b.at, c.at}};
  }

  void add_shard(const Node& a, const Node& b, const Node& c) { cut_.shards.push_back(shard(a, b, c)); }

  /// By its Delaunay diagonal, or else by the first, which always lies inside.
  void add_quad(const Node& a, const Node& b, const Node& c, const Node& d) {
    std::array<Shard, 2> halves{shard(c, a, b), shard(a, c, d)};
    if (halves[0].element.weights[0] + halves[1].element.weights[0] < 0) {
      const std::array<Shard, 2> others{shard(b, c, d), shard(d, a, b)};
      if (others[0].element.area > 0 && others[1].element.area > 0) halves = others;
    }
    cut_.shards.insert(cut_.shards.end(), halves.begin(), halves.end());
  }

  void link(const Node& from, const Node& to) {
    const Index offset = domain_.vertex_count();
    CutPoint& point = cut_.points[from.id - offset];
    point.next = to.id - offset;
    point.face = face_;
    point.ends = {flat(from), flat(to)};
    point.length = norm(point.ends[1] - point.ends[0]);
    cut_.points[point.next].previous = from.id - offset;
  }

  const Domain& domain_;
  const Levels& levels_;
  std::span<const Foot> places_;
  Partition& cut_;
  std::vector<Index> point_on_;  ///< Per side: as its tail sees it.
  Index face_ = 0;
};

}  // namespace

Partition::Partition(const Domain& domain, const Levels& levels, std::span<const Foot> places)
    : region(levels.regions()) {
  for (Index face = 0; face < domain.elements.size(); ++face) {
    const Triangle& t = domain.mesh.triangles[face];
    if (region[t[0]] != region[t[1]] || region[t[0]] != region[t[2]]) crossed.push_back(face);
  }
  points.reserve(5 * crossed.size() / 2);
  shards.reserve(7 * crossed.size() / 2);
  FaceSplitter splitter(domain, levels, places, *this);
  for (const Index face : crossed) splitter.split(face);
}

double Partition::length(const Domain& domain, std::span<const double> weights) const {
  double sum = 0;
  for (const CutPoint& point : points) {
    if (point.next == none) continue;
    sum += point.length * (weights.empty() ? 1
                                           : (domain.value_at(point.foot, weights) +
                                              domain.value_at(points[point.next].foot, weights)) /
                                                 2);
  }
  return sum / 2;  // Each stretch has a region on both sides.
}

}  // namespace seamline::variational
