#include "cut/repair/slice.h"

#include <seamline/geometry/plane/calipers.hpp>
#include <seamline/geometry/plane/polygon.hpp>

namespace seamline::cutting {
namespace {

/// The share of the width that a strip aims at: its cuts end at vertices, and it changes as it relaxes.
constexpr double strip_share = 0.9;
/// The directions that are tried, from that in which the piece is narrowest.
constexpr int slicing_directions = 12;
/// At this share of the width from its line, a cut counts double.
constexpr double slicing_lane = 0.05;

class Slicer {
 public:
  Slicer(const Piece& piece, std::span<const Vec2> uv, double width)
      : piece_(piece),
        chart_(piece.chart),
        width_(width),
        points_(chart_.vertices.size()),
        corners_(points_.size()) {
    for (Index side = 0; side < chart_.twin.size(); ++side) {
      points_[from(side)] = uv[chart_.mesh_side(side)];
      corners_[from(side)].push_back(side);
    }
    hull_ = convex_hull(points_);
  }

  Slicing run(double unit, const RepairSettings& settings) const {
    Slicing best{Cut(piece_.graph)};
    if (hull_.size() < 3) return best;
    const Vec2 narrowest = best_fit_axis(hull_, {width_, infinity_length * width_});
    std::pair<Vec2, double> middle;
    for (int k = 0; k < slicing_directions; ++k) {
      const Vec2 turn = direction(pi * k / slicing_directions);
      const Vec2 across = turn[0] * narrowest + turn[1] * quarter_turn(narrowest);
      const Box<2> box = box_along(hull_, across);
      const int strips = std::max(2, static_cast<int>(std::ceil(box.size()[0] / (strip_share * width_))));
      const auto level = [&](int i) { return box.low[0] + box.size()[0] * i / strips; };
      double cost = 0;
      for (int i = 1; i < strips; ++i) {
        for (const Chord& chord : chords(across, level(i)))
          cost += chord.length / unit + settings.price_of_piece(chord.length * width_ / 2 / (unit * unit));
      }
      if (cost >= best.cost) continue;
      best.cost = cost;
      middle = {across, level(strips / 2)};
    }
    for (const Chord& chord : chords(middle.first, middle.second))
      add_path(chord, middle.first, middle.second, best.first);
    return best;
  }

 private:
  /// A length, in widths, that no piece has.
  static constexpr double infinity_length = 1e6;

  /// Where a line runs within the piece.
  struct Chord {
    std::array<Index, 2> ends;  ///< The vertices of the outline that are nearest to the line.
    double length;
  };

  Index from(Index side) const { return tail(chart_.triangles, side); }
  Index to(Index side) const { return head(chart_.triangles, side); }

  /// It follows the line from face to face, so a piece may overlap itself.
  std::vector<Chord> chords(const Vec2& across, double level) const {
    const auto height = [&](Index v) { return dot(points_[v], across) - level; };
    const auto rises = [&](Index side) { return height(from(side)) <= 0 && height(to(side)) > 0; };
    const auto nearer_end = [&](Index side) {
      return std::abs(height(from(side))) < std::abs(height(to(side))) ? from(side) : to(side);
    };
    std::vector<Chord> found;
    for (const Loop& loop : chart_.loops) {
      for (const Index entry : loop.sides) {
        if (!rises(entry)) continue;
        Index exit = entry;
        for (Index side = entry; side != none; side = chart_.twin[exit])
          exit = height(to(next_side(side))) > 0 ? previous_side(side) : next_side(side);
        const std::array ends{nearer_end(entry), nearer_end(exit)};
        found.push_back({ends, norm(points_[ends[0]] - points_[ends[1]])});
      }
    }
    return found;
  }

  /// It may run along the outline, where nothing needs cutting.
  void add_path(const Chord& chord, const Vec2& across, double level, Cut& cut) const {
    ShortestPaths paths(points_.size());
    paths.add_source(chord.ends[0]);
    paths.spread([&](Index v) {
      if (v == chord.ends[1]) return paths.stop();
      for (const Index side : corners_[v]) {
        const Index edge = piece_.edge_of[side];
        if (edge != none && piece_.graph.edges[edge].locked) continue;
        const double off = (dot(points_[to(side)], across) - level) / (slicing_lane * width_);
        const double price = edge != none ? piece_.graph.edges[edge].price : 1;
        paths.step(v, to(side), norm(points_[to(side)] - points_[v]) * (price + off * off), side);
      }
    });
    for (Index v = chord.ends[1]; paths.edge(v) != none; v = paths.previous(v)) {
      if (const Index edge = piece_.edge_of[paths.edge(v)]; edge != none) cut.add(edge);
    }
  }

  const Piece& piece_;
  const Chart& chart_;
  double width_;
  std::vector<Vec2> points_;
  std::vector<std::vector<Index>> corners_;  ///< Per vertex: the sides that leave it.
  std::vector<Vec2> hull_;
};

}  // namespace

Slicing slice(const Piece& piece, std::span<const Vec2> uv, double unit, double width,
              const RepairSettings& settings) {
  return Slicer(piece, uv, width).run(unit, settings);
}

}  // namespace seamline::cutting
