// Takes empty faces out of a manifold by edits that keep its topology. One that no such edit removes stays.
#include <optional>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/plane/triangulation.hpp>
#include "prepare/mend/steps.h"

namespace seamline {
namespace {

/// Each edit looks at all faces around a vertex. Beyond this many, that would take too long.
constexpr std::size_t largest_fan = 256;
/// Each round uncovers one more layer of slivers that lie on each other.
constexpr int most_rounds = 32;

class Remover {
 public:
  Remover(Soup& soup, std::vector<Index>& mate, Mends& mends)
      : soup_(soup), mate_(mate), mends_(mends), dead_(soup.triangles.size()) {}

  void run(std::vector<Index> empty) {
    const std::size_t before = mends_.empty_faces.count;
    drop_bare_parts(empty);
    for (int round = 0; round < most_rounds; ++round) {
      if (std::erase_if(
              empty, [&](Index f) { return dead_[f] || !soup_.is_empty(soup_.points(f)) || remove(f); }) == 0)
        break;
    }
    if (mends_.empty_faces.count > before) compact();
  }

 private:
  const Vec3& point(Index corner) const { return soup_.mesh().corner(corner); }
  double length(Index side) const { return soup_.mesh().length(side); }

  void count(Index face) {
    mends_.empty_faces.add([&] { return soup_.face_spot(face); });
  }

  void kill(Index face) {
    count(face);
    dead_[face] = true;
  }

  void link(Index a, Index b) {
    if (a != none) mate_[a] = b;
    if (b != none) mate_[b] = a;
  }

  /// Those that have only empty faces.
  void drop_bare_parts(std::span<const Index> empty) {
    const DisjointSets::Labels parts = label_pieces(mate_, {});
    std::vector<Index> solid(parts.count);
    for (const Index part : parts.of) ++solid[part];
    for (const Index f : empty) --solid[parts.of[f]];
    for (const Index f : empty) {
      if (solid[parts.of[f]] > 0) continue;
      mends_.empty_share += soup_.mesh().area(f) / soup_.area;
      kill(f);
    }
  }

  struct Star {
    std::vector<Index> corners;
    std::vector<Index> neighbours;  ///< Places, ascending. `none` stands for the outside of a boundary.
  };

  std::optional<Star> star_at(Index start) const {
    Index corner = start;
    for (std::size_t steps = 0; corner != none && (steps == 0 || corner != start);
         corner = mate_[previous_side(corner)]) {
      if (++steps > largest_fan) return {};
    }
    for (std::size_t steps = 0, back = start; corner == none && mate_[back] != none;
         back = next_side(mate_[back])) {
      if (++steps > largest_fan) return {};
    }
    Star star;
    if (corner == none) star.neighbours.push_back(none);
    each_corner_around(mate_, start, [&](Index c) {
      star.corners.push_back(c);
      star.neighbours.insert(star.neighbours.end(), {soup_.to(c), soup_.from(previous_side(c))});
    });
    std::sort(star.neighbours.begin(), star.neighbours.end());
    star.neighbours.erase(std::unique(star.neighbours.begin(), star.neighbours.end()), star.neighbours.end());
    return star;
  }

  bool remove(Index face) {
    std::array<Index, 3> sides{3 * face, 3 * face + 1, 3 * face + 2};
    std::stable_sort(sides.begin(), sides.end(), [&](Index a, Index b) { return length(a) < length(b); });
    if (soup_.is_short(length(sides[0]), length(sides[2])) && collapse(sides[0])) return true;
    return mate_[sides[2]] != none ? flip(sides[2]) : peel(sides[2]);
  }

  /// Shrinks a side to the end that has the lower vertex.
  bool collapse(Index side) {
    const Index other = mate_[side];
    const bool backwards = head(soup_.triangles, side) < tail(soup_.triangles, side);
    const Index stays = backwards ? next_side(side) : side;
    const std::optional<Star> kept = star_at(stays);
    const std::optional<Star> moved = star_at(backwards ? side : next_side(side));
    if (!kept || !moved || kept->neighbours.size() + moved->neighbours.size() <= 6) return false;
    std::vector<Index> common;  // The link condition: only the tips of the edge's own two faces.
    std::set_intersection(kept->neighbours.begin(), kept->neighbours.end(), moved->neighbours.begin(),
                          moved->neighbours.end(), std::back_inserter(common));
    if (common.size() != 2 ||
        (other != none && soup_.from(previous_side(side)) == soup_.from(previous_side(other))))
      return false;
    for (const Index corner : moved->corners) {
      if (corner / 3 == side / 3 || corner / 3 == other / 3) continue;
      const std::array<Vec3, 3> before = soup_.points(corner / 3);
      std::array<Vec3, 3> after = before;
      after[corner % 3] = point(stays);
      if (!soup_.is_empty(before) && dot(polygon_normal(before), polygon_normal(after)) <= 0) return false;
    }
    const Index vertex = tail(soup_.triangles, stays);
    for (const Index gone : {side, other}) {
      if (gone == none) continue;
      kill(gone / 3);
      link(mate_[next_side(gone)], mate_[previous_side(gone)]);
    }
    for (const Index corner : moved->corners) {
      soup_.merged.push_back({tail(soup_.triangles, corner), vertex});
      soup_.triangles[corner / 3][corner % 3] = vertex;
    }
    return true;
  }

  /// Splits the face beyond a sliver's long side at the sliver's tip. Both halves come from that face.
  bool flip(Index side) {
    const Index other = mate_[side];
    const Index tip = previous_side(side);
    const Index far = previous_side(other);
    const std::optional<Star> star = star_at(tip);
    if (!star || soup_.from(far) == soup_.from(tip) ||
        std::binary_search(star->neighbours.begin(), star->neighbours.end(), soup_.from(far)))
      return false;
    const Vec3 normal = polygon_normal(soup_.points(other / 3));
    for (const std::array<Vec3, 3>& half : {std::array{point(tip), point(side), point(far)},
                                            std::array{point(far), point(other), point(tip)}}) {
      if (soup_.is_empty(half) || dot(polygon_normal(half), normal) <= 0) return false;
    }
    count(side / 3);
    soup_.spell_out_weights();
    const Vec3 along = point(other) - point(side);
    const double share = dot(point(tip) - point(side), along) / dot(along, along);
    const Vec3 a = soup_.weights[next_side(other)];
    const Vec3 b = soup_.weights[other];
    const Vec3 c = (1 - share) * a + share * b;
    const Vec3 d = soup_.weights[far];
    std::copy_n(std::array{c, a, d}.begin(), 3, &soup_.weights[side - side % 3]);
    std::copy_n(std::array{d, b, c}.begin(), 3, &soup_.weights[other - other % 3]);
    soup_.parents[side / 3] = soup_.parents[other / 3];
    flip_edge(soup_.triangles, mate_, side);
    return true;
  }

  /// Drops a sliver whose long side is on the boundary, unless its tip is too.
  bool peel(Index side) {
    const std::optional<Star> star = star_at(previous_side(side));
    if (!star || star->neighbours.back() == none) return false;
    mends_.empty_share += soup_.mesh().area(side / 3) / soup_.area;
    kill(side / 3);
    link(mate_[next_side(side)], none);
    link(mate_[previous_side(side)], none);
    return true;
  }

  /// The faces return to the order of their parents.
  void compact() {
    std::vector<Index> order = parallel_select<Index>(dead_.size(), [&](std::size_t f) { return !dead_[f]; });
    std::stable_sort(order.begin(), order.end(),
                     [&](Index a, Index b) { return soup_.parents[a] < soup_.parents[b]; });
    std::vector<Index> rank(dead_.size());
    for (Index f = 0; f < order.size(); ++f) rank[order[f]] = f;
    std::vector<Index> mate(3 * order.size());
    for (Index side = 0; side < mate.size(); ++side) {
      const Index other = mate_[3 * order[side / 3] + side % 3];
      mate[side] = other == none ? none : 3 * rank[other / 3] + other % 3;
    }
    mate_ = std::move(mate);
    soup_.keep(order);
  }

  Soup& soup_;
  std::vector<Index>& mate_;
  Mends& mends_;
  std::vector<bool> dead_;
};

}  // namespace

void remove_slivers(Soup& soup, std::vector<Index>& mate, Mends& mends) {
  std::vector<Index> empty = soup.empty_faces();
  if (!empty.empty()) Remover(soup, mate, mends).run(std::move(empty));
}

}  // namespace seamline
