#include "fit/wrap/shell/remesh.h"

#include "fit/wrap/shell/moves.h"

namespace seamline::wrapping {
namespace {

// Of an edge's size.
constexpr double longest = 1.5;
constexpr double shortest = 0.6;
constexpr double between_forks = 0.25;
constexpr double tiny = 0.3;  ///< A face with such an edge has no direction worth keeping.

/// Of two cotangents: an edge that is all but Delaunay stays, or it would flip to and fro.
constexpr double flip_margin = 0.1;
constexpr int flip_passes = 2;

class Remesher {
 public:
  explicit Remesher(Shell& shell)
      : s_(shell), degree_(shell.degrees()), heir_(shell.triangles.size(), none) {}

  std::vector<Index> run() && {
    const std::size_t faces = heir_.size();
    for (Index side = 0; side < s_.twin.size(); ++side) drop_stub(side);
    each_edge([&](Index side) {
      if (length(side) > longest * size(side) || is_chord(side)) split(side);
    });
    each_edge([&](Index side) {
      if (length(side) >= shortest * size(side)) return;
      if (!collapse(side, false)) collapse(side, true);
    });
    for (int pass = 0; pass < flip_passes; ++pass) each_edge([&](Index side) { flip(side); });
    each_edge([&](Index side) {
      if (is_chord(side)) split(side);
    });
    std::vector<Index> places = compact();
    places.resize(faces);
    return places;
  }

 private:
  /// Also the old edges that a split has moved to a new face, but not the halves of edges.
  template <class Visit>
  void each_edge(const Visit& visit) {
    const std::size_t old = s_.positions.size();
    for (Index side = 0; side < s_.twin.size(); ++side) {
      if (heir_[side / 3] == none && s_.leads(side) && s_.from(side) < old && s_.to(side) < old) visit(side);
    }
  }

  double length(Index side) const { return s_.mesh().length(side); }
  double size(Index side) const { return (s_.size[s_.from(side)] + s_.size[s_.to(side)]) / 2; }
  bool is_chord(Index side) const {
    return s_.line[side] == none && degree_[s_.from(side)] > 0 && degree_[s_.to(side)] > 0;
  }

  /// A slit that has shrunk to next to nothing would not open, and yet would hide the defect at its tip.
  void drop_stub(Index side) {
    const Index tip = s_.from(side);
    const Index fork = s_.to(side);
    if (s_.line[side] != free_seam || degree_[tip] != 1 || degree_[fork] < 3 ||
        length(side) > between_forks * size(side))
      return;
    s_.set_line(side, none);
    --degree_[tip];
    --degree_[fork];
    const Index pin = std::exchange(s_.pin[tip], none);
    if (s_.pin[fork] == none) s_.pin[fork] = pin;
  }

  void link(Index a, Index b) {
    if (a != none) s_.twin[a] = b;
    if (b != none) s_.twin[b] = a;
  }

  /// Ends `side` at `middle`, and returns the side of a new face that goes on from there.
  Index split_face(Index side, Index middle) {
    const Index next = next_side(side);
    const auto first = static_cast<Index>(s_.twin.size());
    s_.triangles.push_back({middle, s_.to(side), s_.to(next)});
    s_.triangles[side / 3][next % 3] = middle;
    s_.twin.resize(first + 3, none);
    s_.line.insert(s_.line.end(), {s_.line[side], s_.line[next], none});
    heir_.push_back(none);
    s_.line[next] = none;
    link(first + 1, s_.twin[next]);
    link(first + 2, next);
    return first;
  }

  void split(Index side) {
    const auto middle = static_cast<Index>(s_.positions.size());
    s_.positions.push_back(0.5 * (s_.positions[s_.from(side)] + s_.positions[s_.to(side)]));
    s_.size.push_back(size(side));
    s_.pin.push_back(none);
    s_.near.push_back(Index{s_.near[s_.from(side)]});
    degree_.push_back(s_.line[side] != none ? 2 : 0);
    const Index other = s_.twin[side];
    const Index onward = split_face(side, middle);
    if (other == none) return;
    link(side, split_face(other, middle));
    link(other, onward);
  }

  void gather_neighbours(Index corner, std::vector<Index>& into) const {
    into.clear();
    each_corner_around(s_.twin, corner, [&](Index c) {
      into.push_back(s_.to(c));
      if (s_.twin[previous_side(c)] == none) into.push_back(s_.from(previous_side(c)));
    });
  }

  bool may_leave(Index vertex, Index side, Index kept) const {
    if (degree_[vertex] == 0) return true;
    if (s_.pin[vertex] != none || s_.line[side] == none) return false;
    if (degree_[vertex] == 2) return true;
    if ((degree_[kept] < 3 && s_.pin[kept] == none) || length(side) > between_forks * size(side))
      return false;
    if (s_.line[side] != free_seam) return true;
    // A fork on a line of the target stays on that line.
    bool free = true;
    each_corner_around(s_.twin, s_.from(side) == vertex ? side : next_side(side), [&](Index c) {
      free = free && s_.line[c] >= free_seam && s_.line[previous_side(c)] >= free_seam;
    });
    return free;
  }

  bool keeps_topology(Index side, Index gone_corner, Index kept_corner) {
    const Index kept = s_.from(kept_corner);
    const bool gains_lines = degree_[s_.from(gone_corner)] == 0 && degree_[kept] > 0;
    gather_neighbours(gone_corner, first_);
    gather_neighbours(kept_corner, second_);
    int common = 0;
    for (const Index v : first_) {
      const bool shared = std::find(second_.begin(), second_.end(), v) != second_.end();
      common += shared ? 1 : 0;
      if (!shared && v != kept && gains_lines && degree_[v] > 0) return false;
    }
    if (common != (s_.twin[side] == none ? 1 : 2) || first_.size() + second_.size() < 7) return false;
    return std::ranges::none_of(std::array{side, s_.twin[side]}, [&](Index own) {
      return own != none && s_.line[next_side(own)] != none && s_.line[previous_side(own)] != none;
    });
  }

  /// Whether the faces around `corner` stay sound with it at `place`. Those at `partner` vanish.
  bool keeps_shape(Index corner, const Vec3& place, Index partner) const {
    bool sound = true;
    each_corner_around(s_.twin, corner, [&](Index c) {
      const Index a = s_.to(c);
      const Index b = s_.from(previous_side(c));
      if (a == partner || b == partner) return;
      const Vec3 edge = s_.positions[a] - place;
      sound = sound && norm(edge) < longest * (s_.size[a] + s_.size[partner]) / 2 &&
              (length(c) < tiny * size(c) ||
               agree(cross(edge, s_.positions[b] - place), s_.mesh().normal(c / 3), least_agreement));
    });
    return sound;
  }

  /// Removes the tail of `side`, or with `backwards` its head.
  bool collapse(Index side, bool backwards) {
    const Index gone_corner = backwards ? next_side(side) : side;
    const Index kept_corner = backwards ? side : next_side(side);
    const Index gone = s_.from(gone_corner);
    const Index kept = s_.from(kept_corner);
    if (!may_leave(gone, side, kept) || (degree_[gone] == 0 && s_.pin[gone] != none)) return false;
    const bool alike = degree_[gone] == degree_[kept] && degree_[kept] <= 2 && s_.pin[kept] == none;
    const Vec3 place = alike ? 0.5 * (s_.positions[gone] + s_.positions[kept]) : s_.positions[kept];
    if (!keeps_topology(side, gone_corner, kept_corner) || !keeps_shape(gone_corner, place, kept) ||
        (alike && !keeps_shape(kept_corner, place, gone)))
      return false;
    if (s_.line[side] != none) degree_[kept] += degree_[gone] - 2;
    s_.positions[kept] = place;
    each_corner_around(s_.twin, gone_corner, [&](Index c) { s_.triangles[c / 3][c % 3] = kept; });
    for (const Index own : {side, Index{s_.twin[side]}}) {
      if (own == none) continue;
      const auto [a, b] = std::minmax(s_.twin[next_side(own)], s_.twin[previous_side(own)]);
      link(Index{a}, Index{b});
      s_.set_line(a, std::min(s_.line[next_side(own)], s_.line[previous_side(own)]));
      heir_[own / 3] = a / 3;
    }
    return true;
  }

  void flip(Index side) {
    if (s_.line[side] != none) return;
    const Index other = s_.twin[side];
    const Index left = s_.from(previous_side(side));
    const Index right = s_.from(previous_side(other));
    const Vec3 &a = s_.positions[s_.from(side)], &b = s_.positions[s_.to(side)];
    const Vec3 &c = s_.positions[left], &d = s_.positions[right];
    const double cos_c = dot(a - c, b - c);
    const double cos_d = dot(a - d, b - d);
    if ((cos_c >= 0 && cos_d >= 0) || (degree_[left] > 0 && degree_[right] > 0)) return;
    const Vec3 at_c = cross(a - c, b - c);
    const Vec3 at_d = cross(b - d, a - d);
    if (cos_c * norm(at_d) + cos_d * norm(at_c) >= -flip_margin * norm(at_c) * norm(at_d)) return;
    if (!agree(cross(a - c, d - c), at_c + at_d, 0) || !agree(cross(b - d, c - d), at_c + at_d, 0)) return;
    gather_neighbours(previous_side(side), first_);
    if (left == right || std::find(first_.begin(), first_.end(), right) != first_.end()) return;
    std::array<Index, 4> lines = rim_of(side, other);
    for (Index& own : lines) own = s_.line[own];
    const std::array<Index, 4> rim = flip_edge(s_.triangles, s_.twin, side);
    for (int k = 0; k < 4; ++k) s_.line[rim[k]] = lines[k];
    s_.set_line(rim[0] + 2, none);
  }

  /// Drops what is gone, and returns the faces' new indices.
  std::vector<Index> compact() {
    Shell kept;
    std::vector<Index> faces(heir_.size(), none);
    std::vector<Index> vertices(s_.positions.size(), none);
    for (Index face = 0; face < faces.size(); ++face) {
      if (heir_[face] != none) continue;
      faces[face] = static_cast<Index>(kept.triangles.size());
      for (Index& v : kept.triangles.emplace_back(s_.triangles[face])) {
        if (vertices[v] == none) {
          vertices[v] = static_cast<Index>(kept.positions.size());
          kept.positions.push_back(s_.positions[v]);
          kept.size.push_back(s_.size[v]);
          kept.pin.push_back(s_.pin[v]);
          kept.near.push_back(s_.near[v]);
        }
        v = vertices[v];
      }
    }
    for (Index side = 0; side < s_.twin.size(); ++side) {
      Index heir = side / 3;
      while (heir_[heir] != none) heir = heir_[heir];
      faces[side / 3] = faces[heir];
      if (heir != side / 3) continue;
      const Index other = s_.twin[side];
      kept.twin.push_back(other == none ? none : 3 * faces[other / 3] + other % 3);
      kept.line.push_back(s_.line[side]);
    }

    s_ = std::move(kept);
    return faces;
  }

  Shell& s_;
  std::vector<int> degree_;
  std::vector<Index> heir_;  ///< Per face: a neighbour if it is gone, and else `none`.
  std::vector<Index> first_, second_;
};

}  // namespace

std::vector<Index> remesh_once(Shell& shell) { return Remesher(shell).run(); }

}  // namespace seamline::wrapping
