#include "flatten/tools/untangle.h"

#include <map>
#include <set>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/mesh/intrinsic.hpp>
#include <seamline/geometry/mesh/overlap.hpp>
#include "flatten/tools/patch.h"

namespace seamline {
namespace {

/// A larger tangle is no local fault, and smoothing it over would only hide a useless map.
constexpr std::size_t most_free_vertices = 2000;
constexpr std::size_t most_folded = 200;  // In one piece, unless that is under a twentieth of it.

struct Attempt {
  int rings;
  bool outline_moves;
};
constexpr std::array<Attempt, 8> attempts{
    {{0, false}, {1, false}, {3, false}, {6, false}, {0, true}, {2, true}, {5, true}, {12, true}}};

/// An outline that crosses itself further than this many edges from a notch is no local fault either.
constexpr std::size_t longest_notch = 8;

/// Whether the faces at the start of this side of an outline take more than a full turn.
template <class Twin, class Point>
bool is_crossed_notch(Index side, const Twin& twin_of, const Point& point_of) {
  double angle = 0;
  for (Index c = side; c != none; c = twin_of(previous_side(c)))
    angle += turn(point_of(next_side(c)) - point_of(c), point_of(previous_side(c)) - point_of(c));
  return angle > 2 * pi + 1e-6;
}

Vec3 lengths_of(const Mesh& mesh, Index face) {
  return {mesh.length(3 * face), mesh.length(3 * face + 1), mesh.length(3 * face + 2)};
}

class ChartUntangler {
 public:
  ChartUntangler(const Chart& chart, const Mesh& mesh, double least, std::span<const Vec2> uv)
      : chart_(chart),
        mesh_(mesh),
        least_area_(least),
        points_(chart.vertices.size()),
        faces_at_(points_.size()),
        on_outline_(points_.size()) {
    for (Index side = 0; side < chart.twin.size(); ++side) {
      const Index v = tail(chart.triangles, side);
      points_[v] = uv[chart.mesh_side(side)];
      faces_at_[v].push_back(side / 3);
      if (chart.twin[side] == none) on_outline_[v] = true;
    }
  }

  /// Returns only how the outline has moved.
  Untangled run(std::vector<Vec2>& uv, const std::function<void()>& poll) {
    const std::vector<Vec2> before = points_;
    std::vector<Index> folded(chart_.faces.size());
    std::iota(folded.begin(), folded.end(), 0);
    for (const Attempt& attempt : attempts) {
      std::erase_if(folded, [&](Index face) { return !is_folded_now(face); });
      for (const std::vector<Index>& free : groups(folded, attempt)) {
        if (poll) poll();
        if (free.size() <= most_free_vertices) try_patch(free, {});
      }
    }
    for (const Loop& loop : chart_.loops) {
      for (std::size_t i = 0; i < loop.size(); ++i) open_notch(loop, i);
    }
    Untangled moved;
    double area = 0;
    for (const Triangle& t : chart_.triangles)
      area += std::abs(orient(before[t[0]], before[t[1]], before[t[2]])) / 2;
    for (Index side = 0; side < chart_.twin.size(); ++side) {
      const Index v = tail(chart_.triangles, side);
      if (points_[v] == before[v]) continue;
      uv[chart_.mesh_side(side)] = points_[v];
      if (chart_.twin[side] != none) continue;
      ++moved.outline_vertices_moved;
      if (area > 0)
        moved.outline_shift = std::max(moved.outline_shift, norm(points_[v] - before[v]) / std::sqrt(area));
    }
    return moved;
  }

 private:
  bool counts(Index face) const { return mesh_.area(chart_.faces[face]) > least_area_; }

  /// So small that its coordinates have hardly a digit left for its shape.
  bool is_lost(const Triangle& t) const {
    return norm(points_[t[1]] - points_[t[0]]) + norm(points_[t[2]] - points_[t[0]]) <=
           1e-12 * norm(points_[t[0]]);
  }

  bool is_folded_now(Index face) const {
    const Triangle& t = chart_.triangles[face];
    return counts(face) &&
           is_folded(points_[t[0]], points_[t[1]], points_[t[2]], lengths_of(mesh_, chart_.faces[face]));
  }

  /// Spans the crossed part of a notch with triangles of air, which are flipped, and unfolds those.
  void open_notch(const Loop& loop, std::size_t apex) {
    const auto crossed = [&] {
      return is_crossed_notch(
          loop.sides[apex], [&](Index s) { return chart_.twin[s]; },
          [&](Index c) { return points_[tail(chart_.triangles, c)]; });
    };
    const std::size_t n = loop.size();
    if (!crossed()) return;
    const auto at = [&](std::size_t ahead, std::size_t behind) {
      return loop.vertices[(apex + n + ahead - behind) % n];
    };
    const auto reach = [&](Index v) { return norm(points_[v] - points_[at(0, 0)]); };
    std::vector<Triangle> air{{at(1, 0), at(0, 0), at(0, 1)}};
    std::vector<Index> faces{loop.sides[apex] / 3, loop.sides[(apex + n - 1) % n] / 3};
    for (std::size_t ahead = 1, behind = 1, sound = 0; sound < 2;) {
      if (ahead + behind > 2 * longest_notch || ahead + behind + 2 >= n) return;
      const bool forwards = reach(at(ahead + 1, 0)) < reach(at(0, behind + 1));
      const Triangle t = air.emplace_back(
          Triangle{at(ahead, 0), at(0, behind), forwards ? at(ahead + 1, 0) : at(0, behind + 1)});
      faces.push_back(loop.sides[(forwards ? apex + ahead++ : apex + n - ++behind) % n] / 3);
      sound = orient(points_[t[0]], points_[t[1]], points_[t[2]]) > 0 ? sound + 1 : 0;
    }
    for (const int rings : {1, 4}) {
      std::vector<Index> free;
      for (const std::vector<Index>& group : groups(faces, {rings, true}))
        free.insert(free.end(), group.begin(), group.end());
      if (crossed()) try_patch(free, air);
    }
  }

  /// The vertices to free, in sets that share no face.
  std::vector<std::vector<Index>> groups(const std::vector<Index>& folded, const Attempt& attempt) const {
    std::set<Index> reached;
    std::vector<Index> faces = folded;
    for (int ring = 0; ring <= attempt.rings; ++ring) {
      std::vector<Index> next;
      for (const Index face : faces) {
        for (const Index v : chart_.triangles[face]) {
          if (reached.insert(v).second) next.insert(next.end(), faces_at_[v].begin(), faces_at_[v].end());
        }
      }
      faces = std::move(next);
    }
    if (!attempt.outline_moves) std::erase_if(reached, [&](Index v) { return on_outline_[v]; });
    std::vector<std::vector<Index>> all;
    while (!reached.empty()) {
      std::vector<Index>& group = all.emplace_back(1, reached.extract(reached.begin()).value());
      for (std::size_t i = 0; i < group.size(); ++i) {
        for (const Index face : faces_at_[group[i]]) {
          for (const Index v : chart_.triangles[face]) {
            if (reached.erase(v) > 0) group.push_back(v);
          }
        }
      }
    }
    return all;
  }

  void try_patch(const std::vector<Index>& free, const std::vector<Triangle>& air) {
    TangledPatch patch;
    std::map<Index, Index> local;
    const auto point_for = [&](Index v) {
      const auto [entry, fresh] = local.emplace(v, static_cast<Index>(local.size()));
      if (fresh) patch.points.push_back(points_[v]);
      return entry->second;
    };
    std::set<Index> faces;
    for (const Index v : free) {
      point_for(v);
      faces.insert(faces_at_[v].begin(), faces_at_[v].end());
    }
    patch.free_count = free.size();
    if (air.empty() &&
        std::none_of(faces.begin(), faces.end(), [&](Index face) { return is_folded_now(face); }))
      return;
    for (const Index face : faces) {
      const Triangle& t = chart_.triangles[face];
      if (is_lost(t)) return;
      const Triangle own =
          patch.triangles.emplace_back(Triangle{point_for(t[0]), point_for(t[1]), point_for(t[2])});
      patch.lengths.push_back(lengths_of(mesh_, chart_.faces[face]));
      patch.counts.push_back(counts(face));
      for (Index k = 0; k < 3; ++k) {
        const Index next = (k + 1) % 3;
        const bool moves =
            std::min(own[k], own[next]) < patch.free_count && points_[t[k]] != points_[t[next]];
        if (chart_.twin[3 * face + k] == none && moves) patch.outline.push_back({own[k], own[next]});
      }
    }
    for (const Triangle& t : air) {
      patch.triangles.push_back({point_for(t[0]), point_for(t[1]), point_for(t[2])});
      const Vec3 l{norm(points_[t[1]] - points_[t[0]]), norm(points_[t[2]] - points_[t[1]]),
                   norm(points_[t[0]] - points_[t[2]])};
      patch.lengths.push_back(fattened(l, 1e-3 * norm(l)));
      patch.counts.push_back(true);
    }
    const std::vector<Vec2> before = patch.points;
    if (!unfold_patch(patch)) return;
    // A notch that will not open gently stays crossed, and is reported, rather than crush the faces by it.
    for (std::size_t f = 0; !air.empty() && f < faces.size(); ++f) {
      const Triangle& t = patch.triangles[f];
      const auto area = [&](const std::vector<Vec2>& p) { return orient(p[t[0]], p[t[1]], p[t[2]]); };
      if (patch.counts[f] && area(patch.points) < area(before) / 2) return;
    }
    for (std::size_t i = 0; i < free.size(); ++i) points_[free[i]] = patch.points[i];
  }

  const Chart& chart_;
  const Mesh& mesh_;
  double least_area_;
  std::vector<Vec2> points_;
  std::vector<std::vector<Index>> faces_at_;
  std::vector<bool> on_outline_;
};

/// The faces that are folded, or lie at a crossed notch.
std::vector<Index> find_folded(const Mesh& mesh, std::span<const Vec2> uv,
                               std::span<const std::uint8_t> seam) {
  const auto twin_of = [&](Index side) { return seam[side] != 0 ? none : mesh.twin[side]; };
  std::vector<Index> folded = parallel_select<Index>(mesh.triangles.size(), [&](Index f) {
    for (Index side = 3 * f; side < 3 * f + 3; ++side) {
      if (twin_of(side) == none && is_crossed_notch(side, twin_of, [&](Index corner) { return uv[corner]; }))
        return true;
    }
    const Vec2 a = uv[3 * f + 1] - uv[3 * f];
    const Vec2 b = uv[3 * f + 2] - uv[3 * f];
    const bool plump =
        cross(a, b) > 1e-3 * (dot(a, a) + dot(b, b));  // Nearly all are, which is quick to see.
    return !plump && is_folded(uv[3 * f], uv[3 * f + 1], uv[3 * f + 2], lengths_of(mesh, f));
  });
  const double least = folded.empty() ? 0 : least_area(mesh);
  std::erase_if(folded, [&](Index f) { return mesh.area(f) <= least; });
  return folded;
}

}  // namespace

Untangled untangle(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam,
                   const std::function<void()>& poll) {
  const std::vector<Index> folded = find_folded(mesh, uv, seam);
  if (folded.empty()) return {};
  Untangled result{{uv.begin(), uv.end()}, folded.size()};
  const std::vector<Chart> charts = split_into_charts(mesh, seam);
  const double least = least_area(mesh);
  std::vector<Untangled> moved(charts.size());
  parallel_for(charts.size(), [&](std::size_t c) {
    const std::vector<Index>& faces = charts[c].faces;
    const std::size_t count = std::count_if(faces.begin(), faces.end(), [&](Index f) {
      return std::binary_search(folded.begin(), folded.end(), f);
    });
    if (count == 0 || count > std::max(most_folded, faces.size() / 20)) return;
    moved[c] = ChartUntangler(charts[c], mesh, least, uv).run(result.uv, poll);
  });
  for (const Untangled& one : moved) {
    result.outline_vertices_moved += one.outline_vertices_moved;
    result.outline_shift = std::max(result.outline_shift, one.outline_shift);
  }
  result.left = find_folded(mesh, result.uv, seam).size();
  return result;
}

}  // namespace seamline
