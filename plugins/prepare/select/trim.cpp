#include "prepare/select/trim.h"

#include <map>

#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/plane/triangulation.hpp>
#include "common/crossing.h"

namespace seamline {
namespace {

/// As a share of the diagonal: what is this near to a plane lies in it, but for the rounding of a file.
constexpr double in_plane = 1e-6;
/// A face that a sliding vertex drags along keeps this share of its area, seen along its old normal.
constexpr double least_area_kept = 0.3;

struct TrimFace {
  Triangle vertices;
  Triangle homes;
  Triangle sides;
};

using Ends = std::pair<Index, Index>;

/// The region that goes is convex: it lies outside all the half-spaces.
class Trimmer {
 public:
  Trimmer(const Mesh& mesh, std::span<const std::uint8_t> borders, std::span<const HalfSpace> kept,
          const TrimOptions& options)
      : mesh_(mesh),
        borders_(borders),
        kept_(kept),
        near_(options.near),
        rounding_(in_plane * norm(mesh.bounds().size())),
        stray_(options.stray / in_plane * rounding_),
        positions_(mesh.positions.begin(), mesh.positions.end()) {
    for (Index f = 0; f < mesh.triangles.size(); ++f)
      faces_.push_back({mesh.triangles[f], {f, f, f}, {3 * f, 3 * f + 1, 3 * f + 2}});
  }

  Trimmed run() {
    if (std::ranges::none_of(faces_, [&](const TrimFace& face) { return loses_some(face); })) return {};
    for (const HalfSpace& plane : kept_) {
      slide_onto(plane);
      split_at(plane);
    }
    std::erase_if(faces_, [&](const TrimFace& face) { return goes(face); });
    straighten();
    return result();
  }

 private:
  /// 0 within rounding.
  double height(const HalfSpace& plane, const Vec3& point) const {
    return std::abs(plane.height(point)) > rounding_ ? plane.height(point) : 0;
  }

  Corners corners(const TrimFace& face) const {
    return {positions_[face.vertices[0]], positions_[face.vertices[1]], positions_[face.vertices[2]]};
  }

  static Vec3 normal_of(const Corners& c) { return cross(c[1] - c[0], c[2] - c[0]); }

  static Vec3 cut_between(const HalfSpace& plane, const Vec3& a, const Vec3& b) {
    Vec3 cut = a + plane.height(a) / (plane.height(a) - plane.height(b)) * (b - a);
    cut[plane.axis] = plane.place;
    return cut;
  }

  /// Whether some of the face is strictly within the region that goes.
  bool loses_some(const TrimFace& face) const {
    const Corners c = corners(face);
    const auto reaches_out = [&](const HalfSpace& plane, const auto& points) {
      return std::ranges::any_of(points, [&](const Vec3& p) { return height(plane, p) < 0; });
    };
    if (!reaches_out(kept_[0], c)) return false;
    std::vector<Vec3> lost(c.begin(), c.end());
    for (const HalfSpace& plane : kept_) {
      if (!reaches_out(plane, lost)) return false;
      std::vector<Vec3> less;
      for (std::size_t i = 0; i < lost.size(); ++i) {
        const Vec3& next = lost[(i + 1) % lost.size()];
        if (height(plane, lost[i]) <= 0) less.push_back(lost[i]);
        if (height(plane, lost[i]) * height(plane, next) < 0)
          less.push_back(cut_between(plane, lost[i], next));
      }
      lost = std::move(less);
    }
    return std::ranges::all_of(kept_, [&](const HalfSpace& plane) { return reaches_out(plane, lost); });
  }

  /// Once it is split. A face in a plane stays if it is the floor of what is kept, and was not below it.
  bool goes(const TrimFace& face) const {
    const Corners c = corners(face);
    return std::ranges::none_of(kept_, [&](const HalfSpace& plane) {
      const auto [low, high] = std::minmax({height(plane, c[0]), height(plane, c[1]), height(plane, c[2])});
      if (low != 0 || high != 0) return high > 0;
      const Vec3 normal = mesh_.normal(face.homes[0]);
      return height(plane, mesh_.centre(face.homes[0])) >= 0 &&
             -plane.sign * normal[plane.axis] > norm(normal) / 2;
    });
  }

  /// The edges through the plane of those faces that lose some, each with its lower vertex first.
  std::vector<Ends> edges_through(const HalfSpace& plane) const {
    std::vector<Ends> edges;
    for (const TrimFace& face : faces_) {
      for (int k = 0; k < 3; ++k) {
        const Ends ends = std::minmax(face.vertices[k], face.vertices[(k + 1) % 3]);
        if (height(plane, positions_[ends.first]) * height(plane, positions_[ends.second]) < 0 &&
            loses_some(face))
          edges.push_back(ends);
      }
    }
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    return edges;
  }

  Buckets<Index> corners_by_vertex() const {
    Buckets<Index> around(positions_.size(), [&](const auto& expect) {
      for (const TrimFace& face : faces_) std::ranges::for_each(face.vertices, expect);
    });
    for (Index corner = 0; corner < 3 * faces_.size(); ++corner)
      around.add(faces_[corner / 3].vertices[corner % 3], corner);
    return around;
  }

  bool is_border(Index old_side) const {
    return old_side != none &&
           (mesh_.twin[old_side] == none || (!borders_.empty() && borders_[old_side] != 0));
  }

  /// In the plane, such a vertex would pinch the rim together.
  bool is_saddle(std::span<const Index> fan, const HalfSpace& plane) const {
    return std::ranges::count_if(fan, [&](Index corner) {
             const Corners c = corners(faces_[corner / 3]);
             return height(plane, c[(corner + 1) % 3]) > 0 && height(plane, c[(corner + 2) % 3]) <= 0;
           }) > 1;
  }

  /// The rim of an earlier cut must stay flat, and must not come to graze this plane, or no cap would fit it.
  bool spoils_rim(std::span<const Index> fan, const Vec3& goal, const HalfSpace& plane) const {
    std::vector<Vec3> rim;  // The neighbours along the boundary.
    Box<3> all;
    for (const Index corner : fan) {
      const TrimFace& face = faces_[corner / 3];
      all.add(box_around(corners(face)));
      for (const auto& [side, end] :
           {Ends{corner % 3, (corner + 1) % 3}, Ends{(corner + 2) % 3, (corner + 2) % 3}}) {
        if (face.sides[side] != none && mesh_.twin[face.sides[side]] == none)
          rim.push_back(corners(face)[end]);
      }
    }
    const Vec3& from = positions_[faces_[fan[0] / 3].vertices[fan[0] % 3]];
    for (int axis = 0; axis < 3 && rim.size() == 2; ++axis) {
      const auto is_level = [&](const Vec3& p) { return p[axis] == from[axis]; };
      if (axis == plane.axis || all.size()[axis] == 0 || !(is_level(rim[0]) || is_level(rim[1]))) continue;
      if (!is_level(goal) || height(plane, rim[0]) * height(plane, rim[1]) > 0) return true;
    }
    return false;
  }

  /// How far the surface that stays would stray if the vertex with these corners went to `goal`.
  double stray_of(std::span<const Index> fan, const Vec3& goal, const BoxTree<3>& nearby) const {
    double stray = 0;
    for (const Index corner : fan) {
      const TrimFace& face = faces_[corner / 3];
      const Index k = corner % 3;
      const Corners before = corners(face);
      Corners after = before;
      after[k] = goal;
      const auto is_kept = [&](const Vec3& p) {
        return std::ranges::any_of(kept_, [&](const HalfSpace& each) { return height(each, p) > 0; });
      };
      if (std::ranges::none_of(before, is_kept)) continue;
      const Vec3 normal = normal_of(before);
      const Vec3 way = goal - before[k];
      stray = std::max(stray, std::abs(dot(way, unit_or_zero(normal))));
      for (const Index side : {k, (k + 2) % 3}) {
        const Vec3 along = unit_or_zero(before[(side + 1) % 3] - before[side]);
        if (is_border(face.sides[side])) stray = std::max(stray, norm(cross(way, along)));
      }
      if (std::ranges::none_of(after, is_kept)) continue;
      if (dot(normal_of(after), normal) < least_area_kept * dot(normal, normal)) return infinity;
      const auto is_hit = [&](Index other) {
        const Corners theirs = corners(faces_[other]);
        return std::ranges::count(faces_[other].vertices, face.vertices[k]) == 0 &&
               triangles_cross(after, theirs, rounding_) && !triangles_cross(before, theirs, rounding_);
      };
      const Box<3> box = box_around(after);
      if (nearby.any([&](const Box<3>& other) { return box.meets(other, stray_); }, is_hit)) return infinity;
    }
    return stray;
  }

  void slide_onto(const HalfSpace& plane) {
    std::map<Index, std::vector<Index>> ways;
    double longest = 0;
    for (const auto& [a, b] : edges_through(plane)) {
      const double share =
          plane.height(positions_[a]) / (plane.height(positions_[a]) - plane.height(positions_[b]));
      if (share < near_) ways[a].push_back(b);
      if (share > 1 - near_) ways[b].push_back(a);
      longest = std::max(longest, norm(positions_[a] - positions_[b]));
    }
    std::vector<std::pair<double, Index>> order;
    for (const auto& [v, others] : ways) order.emplace_back(std::abs(plane.height(positions_[v])), v);
    std::sort(order.begin(), order.end());
    const Buckets<Index> around = corners_by_vertex();
    std::vector<BoxTree<3>::Item> items;
    for (Index f = 0; f < faces_.size(); ++f) {
      const Box<3> box = box_around(corners(faces_[f]));
      if (box.low[plane.axis] < plane.place + longest && box.high[plane.axis] > plane.place - longest)
        items.push_back({box, f});
    }
    const BoxTree<3> nearby(std::move(items));
    for (const auto& [distance, v] : order) {
      if (is_saddle(around[v], plane)) continue;
      const Vec3 from = positions_[v];
      std::pair<double, Vec3> best{infinity, from};
      for (const Index other : ways[v]) {
        if (height(plane, positions_[other]) == 0) continue;
        const Vec3 goal = cut_between(plane, from, positions_[other]);
        const auto leaves = [&](const HalfSpace& earlier) {
          return height(earlier, from) == 0 && height(earlier, goal) != 0;
        };
        if (std::ranges::any_of(kept_, leaves) || spoils_rim(around[v], goal, plane)) continue;
        const double stray = stray_of(around[v], goal, nearby);
        // Of ways that stray alike, the shorter.
        if (stray <= stray_) best = std::min(best, {stray + in_plane * norm(goal - from), goal});
      }
      positions_[v] = best.second;
    }
    for (Vec3& position : positions_) {
      if (height(plane, position) == 0) position[plane.axis] = plane.place;
    }
  }

  void split_at(const HalfSpace& plane) {
    std::map<Ends, Index> cuts;
    std::vector<bool> is_end(positions_.size());
    for (const Ends& ends : edges_through(plane)) {
      cuts[ends] = static_cast<Index>(positions_.size());
      positions_.push_back(cut_between(plane, positions_[ends.first], positions_[ends.second]));
      is_end[ends.first] = is_end[ends.second] = true;
    }
    std::vector<TrimFace> split;
    for (const TrimFace& face : faces_) {
      std::vector<std::pair<int, Index>> own;  // Sides, with their new vertices.
      for (int k = 0; k < 3; ++k) {
        if (!is_end[face.vertices[k]]) continue;
        const auto cut = cuts.find(std::minmax(face.vertices[k], face.vertices[(k + 1) % 3]));
        if (cut != cuts.end()) own.emplace_back(k, cut->second);
      }
      const auto diagonal = [&](const auto& cut) {
        return norm(positions_[cut.second] - positions_[face.vertices[(cut.first + 2) % 3]]);
      };
      if (own.size() == 2 && diagonal(own[1]) < diagonal(own[0])) std::swap(own[0], own[1]);
      add_split(face, own, split);
    }
    faces_ = std::move(split);
  }

  /// Each half keeps the places of its corners and sides, so the later cuts still name the right side.
  static void add_split(const TrimFace& face, std::span<const std::pair<int, Index>> cuts,
                        std::vector<TrimFace>& faces) {
    if (cuts.empty()) return faces.push_back(face);
    const auto [k, middle] = cuts[0];
    for (const int replaced : {(k + 1) % 3, k}) {
      TrimFace half = face;
      const int inner = replaced == k ? (k + 2) % 3 : (k + 1) % 3;
      half.vertices[replaced] = middle;
      half.sides[inner] = none;
      add_split(half, cuts.size() == 2 && cuts[1].first != inner ? cuts.subspan(1) : cuts.first(0), faces);
    }
  }

  /// Takes out the new vertices in the middle of straight stretches of the cut, such as on a wall's diagonal.
  void straighten() {
    const Buckets<Index> at_first = corners_by_vertex();
    std::map<Index, std::vector<Index>> around;  // The faces at each new vertex. Some may have changed.
    for (auto v = static_cast<Index>(mesh_.positions.size()); v < positions_.size(); ++v) {
      for (const Index corner : at_first[v]) around[v].push_back(corner / 3);
    }
    for (auto& [v, fan] : around) {
      std::sort(fan.begin(), fan.end());
      fan.erase(std::unique(fan.begin(), fan.end()), fan.end());
      const Index vertex = v;
      std::erase_if(fan, [&](Index f) { return std::ranges::count(faces_[f].vertices, vertex) == 0; });
      const std::vector<TrimFace> fewer = without_vertex(v, fan);
      for (std::size_t i = 0; i < fan.size() && !fewer.empty(); ++i) {
        faces_[fan[i]] = i < fewer.size() ? fewer[i] : TrimFace{{none, none, none}};
        for (const Index other : faces_[fan[i]].vertices) {
          if (const auto found = around.find(other); found != around.end()) found->second.push_back(fan[i]);
        }
      }
    }
    std::erase_if(faces_, [](const TrimFace& face) { return face.vertices[0] == none; });
  }

  /// The faces that can take the place of `fan`, or none.
  std::vector<TrimFace> without_vertex(Index v, std::span<const Index> fan) const {
    if (fan.size() < 2) return {};
    std::map<Index, TrimFace> by_start;  // Each turned to have v first.
    for (const Index f : fan) {
      TrimFace face = faces_[f];
      const auto k = std::ranges::find(face.vertices, v) - face.vertices.begin();
      for (Triangle* rows : {&face.vertices, &face.homes, &face.sides})
        std::rotate(rows->begin(), rows->begin() + k, rows->end());
      if (is_border(face.sides[0]) || is_border(face.sides[2])) return {};
      by_start[face.vertices[1]] = face;
    }
    const auto first = std::ranges::find_if(by_start, [&](const auto& one) {
      return std::ranges::none_of(by_start,
                                  [&](const auto& other) { return other.second.vertices[2] == one.first; });
    });
    std::vector<TrimFace> row;
    for (auto next = first; next != by_start.end() && row.size() < fan.size();
         next = by_start.find(row.back().vertices[2]))
      row.push_back(next->second);
    if (row.size() != fan.size()) return {};
    std::vector<Vec3> polygon;
    for (const TrimFace& face : row) polygon.push_back(positions_[face.vertices[1]]);
    polygon.push_back(positions_[row.back().vertices[2]]);
    const Vec3 normal = unit_or_zero(polygon_normal(polygon));
    if (squared_distance(positions_[v], polygon.front(), polygon.back()) > rounding_ * rounding_ ||
        std::ranges::any_of(
            polygon, [&](const Vec3& p) { return std::abs(dot(p - positions_[v], normal)) > rounding_; }))
      return {};
    std::vector<Triangle> triangles;
    triangulate(polygon, triangles);
    std::vector<TrimFace> faces;
    for (const Triangle& t : triangles) {
      TrimFace& face = faces.emplace_back();
      for (int k = 0; k < 3; ++k) {
        const bool is_last = t[k] == row.size();
        const TrimFace& old = is_last ? row.back() : row[t[k]];
        face.vertices[k] = old.vertices[is_last ? 2 : 1];
        face.homes[k] = old.homes[is_last ? 2 : 1];
        face.sides[k] = t[(k + 1) % 3] == t[k] + 1 ? old.sides[1] : none;
      }
    }
    return faces;
  }

  /// Fans that the cut has left to touch at a vertex get one each.
  Trimmed result() const {
    Trimmed out{true};
    for (const TrimFace& face : faces_) {
      out.triangles.push_back(face.vertices);
      out.homes.insert(out.homes.end(), face.homes.begin(), face.homes.end());
      out.sides.insert(out.sides.end(), face.sides.begin(), face.sides.end());
    }
    const std::vector<Index> twin = find_twins(out.triangles, positions_.size());
    const Buckets<Index> around = corners_by_vertex();
    std::vector<bool> done(twin.size());
    for (Index v = 0; v < positions_.size(); ++v) {
      const auto holds = [&](const HalfSpace& plane) { return height(plane, positions_[v]) == 0; };
      for (const Index start : around[v]) {
        if (done[start]) continue;
        if (start == around[v][0] || std::ranges::any_of(kept_, holds)) {
          out.positions.push_back(positions_[v]);
          out.origins.push_back(v < mesh_.positions.size() ? v : none);
        }
        each_corner_around(twin, start, [&](Index corner) {
          done[corner] = true;
          out.triangles[corner / 3][corner % 3] = static_cast<Index>(out.positions.size() - 1);
        });
      }
    }
    return out;
  }

  Mesh mesh_;
  std::span<const std::uint8_t> borders_;
  std::span<const HalfSpace> kept_;
  double near_;
  double rounding_;
  double stray_;
  std::vector<Vec3> positions_;
  std::vector<TrimFace> faces_;
};

}  // namespace

Trimmed trim(const Mesh& mesh, std::span<const std::uint8_t> borders, std::span<const HalfSpace> kept,
             const TrimOptions& options) {
  return Trimmer(mesh, borders, kept, options).run();
}

std::vector<std::array<Vec3, 2>> trim_segment(const std::array<Vec3, 2>& ends,
                                              std::span<const HalfSpace> kept) {
  double from = 0;  // The stretch that goes.
  double to = 1;
  for (const HalfSpace& plane : kept) {
    const double a = plane.height(ends[0]);
    const double b = plane.height(ends[1]);
    if (a >= 0 && b >= 0) return {ends};
    if (a >= 0) from = std::max(from, a / (a - b));
    if (b >= 0) to = std::min(to, a / (a - b));
  }
  if (from >= to) return {ends};
  std::vector<std::array<Vec3, 2>> left;
  if (from > 0) left.push_back({ends[0], ends[0] + from * (ends[1] - ends[0])});
  if (to < 1) left.push_back({ends[0] + to * (ends[1] - ends[0]), ends[1]});
  return left;
}

}  // namespace seamline
