#include "prepare/select/fill.h"

#include <map>
#include <set>

#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include "common/crossing.h"
#include "prepare/select/caps.h"

namespace seamline {
namespace {

/// As a share of the diagonal: nearer than this is touching.
constexpr double touching_gap = 1e-6;
/// So that rounding does not decide about a hole of just the width that is asked for.
constexpr double width_margin = 1 + 1e-6;
/// A part with less than so many times the area of its cap is a sheet. A half ball has 2.
constexpr double sheet_area_ratio = 1.5;
/// But a tray is none: its walls rise from a flat rim by more than this, in the mean.
constexpr double least_wall_angle = pi / 4;
/// Two faces lie on each other if the cosine between them is beyond this: a degree.
constexpr double parallel_cosine = 0.99985;
/// A cap with faces that lean by more than 30 degrees is not nearly flat, and another may bend less.
constexpr double leaning_cosine = 0.866;

/// A boundary loop, turned the way of its cap. Side i is the one from vertex i + 1 to vertex i.
struct HoleRim {
  Cycle vertices;
  std::vector<Index> sides;
  RimView view;
  double part_area = 0;
  bool is_widest = false;  ///< Of its part.
  bool is_cut = false;     ///< All of it runs in the planes of the cuts.
  bool is_flat = false;    ///< But not if it runs around the corner of three cuts.
};

/// A flat polygon that is all of a rim, or that bounds its stretches in one plane.
struct FlatOutline {
  Cycle vertices;
  RimView view;
  Index rim;
  bool is_inner = false;
  std::vector<Cycle> holes;
};

class Filler {
 public:
  Filler(const Mesh& mesh, const FillOptions& options)
      : mesh_(mesh),
        options_(options),
        gap_(touching_gap * norm(mesh.bounds().size())),
        positions_(mesh.positions.begin(), mesh.positions.end()),
        tree_(face_tree(mesh)) {
    find_rims();
  }

  Filled run() {
    DisjointSets together(rims_.size());
    std::vector<FlatOutline> outlines = divide_at_cuts(together);
    for (Index r = 0; r < rims_.size(); ++r) {
      if (rims_[r].is_flat && rims_[r].view.area > 0)
        outlines.push_back({rims_[r].vertices, rims_[r].view, r});
    }
    nest(outlines, together);
    const DisjointSets::Labels sets = std::move(together).labels();
    std::vector<std::vector<Index>> rims(sets.count);
    std::vector<std::vector<FlatOutline>> flats(sets.count);
    for (Index r = 0; r < rims_.size(); ++r) rims[sets.of[r]].push_back(r);
    for (FlatOutline& outline : outlines) {
      if (!outline.is_inner) flats[sets.of[outline.rim]].push_back(std::move(outline));
    }
    Filled result;
    for (Index set = 0; set < sets.count; ++set) result.openings.push_back(close(rims[set], flats[set]));
    result.positions = std::move(positions_);
    return result;
  }

 private:
  void find_rims() {
    std::vector<bool> is_on_rim(positions_.size());
    for (const Chart& chart : split_into_charts(mesh_, {})) {
      double area = 0;
      for (const Index face : chart.faces) area += mesh_.area(face);
      const auto first = static_cast<std::ptrdiff_t>(rims_.size());
      for (const Loop& loop : chart.loops) {
        Cycle vertices;
        std::vector<Index> sides;
        for (std::size_t i = loop.size(); i-- > 0;) {
          sides.push_back(chart.mesh_side(loop.sides[i]));
          vertices.push_back(head(mesh_.triangles, sides.back()));
          is_on_rim[vertices.back()] = true;
        }
        std::set<int> axes;  // Of its cuts, and -1 for a side in none.
        for (const Index side : sides)
          axes.insert(cut_along(side) != none ? options_.cuts[cut_along(side)].axis : -1);
        HoleRim& rim = rims_.emplace_back(HoleRim{vertices, sides, RimView(positions_, vertices), area});
        rim.is_cut = !axes.contains(-1);
        rim.is_flat = rim.view.is_flat() && !(rim.is_cut && axes.size() == 3);
      }
      const auto narrower = [](const HoleRim& a, const HoleRim& b) { return a.view.width < b.view.width; };
      if (!chart.loops.empty())
        std::max_element(rims_.begin() + first, rims_.end(), narrower)->is_widest = true;
    }
    for (Index side = 0; side < mesh_.twin.size(); ++side) {
      const Index a = tail(mesh_.triangles, side);
      const Index b = head(mesh_.triangles, side);
      if (is_on_rim[a] && is_on_rim[b]) taken_.emplace(a, b);
    }
  }

  /// The cut in whose plane a side runs, but not its face. Or `none`.
  Index cut_along(Index side) const {
    for (Index i = 0; i < options_.cuts.size(); ++i) {
      const auto holds = [&](Index corner) {
        return std::abs(options_.cuts[i].height(mesh_.corner(corner))) <= gap_;
      };
      if (holds(side) && holds(next_side(side)) && !holds(previous_side(side))) return i;
    }
    return none;
  }

  /// Rims that turn from one cut into another are closed along the lines where the planes meet: there the
  /// turning points bound stretches inside the model and outside it in turn. Gives nothing if they do not.
  std::vector<FlatOutline> divide_at_cuts(DisjointSets& together) {
    using Step = std::pair<Index, Index>;                  // A cut, and a vertex.
    std::map<Step, Index> next;                            // The vertex that follows in that plane.
    std::map<Step, std::vector<Index>> turns;              // By the two cuts.
    std::map<Index, std::pair<Index, Index>> rim_and_cut;  // Of a vertex, and of the side that leads to it.
    std::set<Index> used;
    for (Index r = 0; r < rims_.size(); ++r) {
      const HoleRim& rim = rims_[r];
      const std::size_t n = rim.sides.size();
      for (std::size_t i = 0; i < n && rim.is_cut && !rim.is_flat; ++i) {
        const Index cut = cut_along(rim.sides[i]);
        const Index later = cut_along(rim.sides[(i + 1) % n]);
        const Index v = next[{cut, rim.vertices[i]}] = rim.vertices[(i + 1) % n];
        rim_and_cut[v] = {r, cut};
        if (later != cut) turns[std::minmax(cut, later)].push_back(v);
        used.insert(cut);
      }
    }
    std::vector<Step> joints;
    Index corner = none;
    for (auto& [cuts, points] : turns) {
      if (points.size() % 2 != 0) {
        if (corner == none) corner = add_corner(used);
        if (corner == none) return {};
        points.push_back(corner);
      }
      std::sort(points.begin(), points.end(),
                [&](Index a, Index b) { return positions_[a] < positions_[b]; });
      for (std::size_t i = 0; i < points.size(); i += 2) {
        const Index from = std::min(points[i], points[i + 1]);  // Never the corner.
        const Index to = std::max(points[i], points[i + 1]);
        const auto [rim, cut] = rim_and_cut[from];
        if (!next.try_emplace({cut, from}, to).second ||
            !next.try_emplace({cuts.first + cuts.second - cut, to}, from).second)
          return {};
        joints.emplace_back(rim, rim_and_cut.try_emplace(to, rim, cut).first->second.first);
      }
    }
    std::vector<FlatOutline> outlines;
    while (!next.empty()) {
      const auto [cut, start] = next.begin()->first;
      Cycle cycle;
      for (auto step = next.begin(); step != next.end(); step = next.find({cut, cycle.back()})) {
        cycle.push_back(step->second);
        next.erase(step);
      }
      if (cycle.back() != start || cycle.size() < 3) return {};
      outlines.push_back({cycle, RimView(positions_, cycle), rim_and_cut[start].first});
    }
    for (const auto& [a, b] : joints) together.join(a, b);
    return outlines;
  }

  /// The vertex where the cuts meet, if they are three across the three axes. Else `none`.
  Index add_corner(const std::set<Index>& cuts) {
    Vec3 corner{};
    std::set<int> axes;
    for (const Index cut : cuts) {
      corner[options_.cuts[cut].axis] = options_.cuts[cut].place;
      axes.insert(options_.cuts[cut].axis);
    }
    if (cuts.size() != 3 || axes.size() != 3) return none;
    positions_.push_back(corner);
    return static_cast<Index>(positions_.size() - 1);
  }

  /// Whether a flat cap would lie on a face along its rim.
  bool folds_back(const HoleRim& rim) const {
    return std::ranges::any_of(rim.sides, [&](Index side) {
      return dot(unit_or_zero(mesh_.normal(side / 3)), rim.view.normal) < -parallel_cosine;
    });
  }

  /// An outline that turns the other way within a larger one in its plane is a hole of that.
  void nest(std::vector<FlatOutline>& outlines, DisjointSets& together) const {
    std::stable_sort(outlines.begin(), outlines.end(),
                     [](const FlatOutline& a, const FlatOutline& b) { return a.view.area > b.view.area; });
    std::vector<FlatOutline*> around;  // Those so far that may have others inside.
    for (FlatOutline& outline : outlines) {
      const auto parent = std::find_if(around.rbegin(), around.rend(), [&](const FlatOutline* other) {
        return std::abs(dot(other->view.normal, outline.view.normal)) > parallel_cosine &&
               std::ranges::all_of(outline.vertices,
                                   [&](Index v) { return other->view.surrounds(positions_[v]); });
      });
      if (parent != around.rend() && !(*parent)->is_inner &&
          dot((*parent)->view.normal, outline.view.normal) < 0) {
        outline.is_inner = true;
        (*parent)->holes.push_back(outline.vertices);
        together.join((*parent)->rim, outline.rim);
      }
      const HoleRim& rim = rims_[outline.rim];
      if (outline.is_inner || !rim.is_flat || !folds_back(rim)) around.push_back(&outline);
    }
  }

  /// Whether test(face) holds for a face that touches the point.
  template <class Test>
  bool touches(const Vec3& point, const Test& test) const {
    return tree_.any(
        [&](const Box<3>& box) {
          return box.meets({point, point}, gap_);
        },
        [&](Index face) {
          return test(face) && nearest_in_face(mesh_, face, point).squared_distance <= gap_ * gap_;
        });
  }

  bool rests(const HoleRim& rim) const {
    double balance = 0;
    for (const Index side : rim.sides) {
      const Vec3 middle = 0.5 * (mesh_.corner(side) + mesh_.corner(next_side(side)));
      balance +=
          (touches(middle, [&](Index face) { return face != side / 3; }) ? 1 : -1) * mesh_.length(side);
    }
    return balance > 0;
  }

  bool bounds_a_sheet(const HoleRim& rim, std::span<const Triangle> cap, bool is_flat) const {
    if (!rim.is_widest) return false;
    if (rim.is_flat && folds_back(rim)) return true;
    if (rim.is_cut && is_flat) return false;
    const Mesh faces{positions_, cap};
    double area = cap.empty() ? rim.view.area : 0;
    for (Index face = 0; face < cap.size(); ++face) area += faces.area(face);
    double steepness = 0;
    for (const Index side : rim.sides)
      steepness += mesh_.length(side) *
                   (angle_between(mesh_.normal(side / 3), -1 * rim.view.normal) - least_wall_angle);
    return rim.part_area < sheet_area_ratio * area && !(rim.is_flat && steepness > 0);
  }

  /// Whether the cap doubles no edge or face, and crosses neither the mesh, an earlier cap nor itself.
  bool fits(std::span<const Triangle> cap) const {
    const Mesh faces{positions_, cap};
    std::set<std::pair<Index, Index>> sides;
    for (Index side = 0; side < 3 * cap.size(); ++side) {
      const std::pair ends{tail(cap, side), head(cap, side)};
      if (ends.first == ends.second || taken_.contains(ends) || !sides.insert(ends).second) return false;
    }
    for (Index face = 0; face < cap.size(); ++face) {
      const Corners own = corners_of(faces, face);
      const Box<3> box = box_around(own);
      const Vec3 normal = unit_or_zero(faces.normal(face));
      if (tree_.any([&](const Box<3>& other) { return box.meets(other, -gap_); },
                    [&](Index other) {
                      return mesh_.area(other) > 0 && triangles_cross(own, corners_of(mesh_, other), gap_);
                    }))
        return false;
      const auto is_below = [&](Index other) {
        return std::abs(dot(normal, unit_or_zero(mesh_.normal(other)))) > parallel_cosine;
      };
      // The centre of a sliver touches its neighbours in any case.
      if (faces.area(face) > 3 * gap_ * norm(box.size()) && touches(faces.centre(face), is_below))
        return false;
    }
    const Box<3> box = bounds_of(cap);
    std::vector<Triangle> near(cap.begin(), cap.end());
    for (const auto& [other, triangles] : caps_) {
      if (box.meets(other)) near.insert(near.end(), triangles.begin(), triangles.end());
    }
    return crossing_faces({positions_, near}, gap_).empty();
  }

  Box<3> bounds_of(std::span<const Triangle> cap) const { return Mesh{positions_, cap}.bounds(); }

  /// The caps to try for a rim that is not flat, the better first.
  std::vector<std::vector<Triangle>> bent_caps(const HoleRim& rim) const {
    std::vector<Triangle> projected = projected_cap(positions_, rim.vertices);
    const Mesh faces{positions_, projected};
    bool leans = projected.empty();
    for (Index face = 0; face < projected.size(); ++face)
      leans |= dot(unit(faces.normal(face)), rim.view.normal) < leaning_cosine;
    if (!leans && fits(projected)) return {projected};
    std::vector<Vec3> normals;
    for (const Index side : rim.sides) normals.push_back(unit_or_zero(mesh_.normal(side / 3)));
    const auto is_edge = [&](Index a, Index b) { return taken_.contains({a, b}) || taken_.contains({b, a}); };
    return {least_bent_cap(positions_, rim.vertices, normals, is_edge), projected};
  }

  std::vector<Triangle> flat_caps(std::span<const FlatOutline> outlines) const {
    std::vector<Triangle> all;
    for (const FlatOutline& outline : outlines) {
      const std::vector<Triangle> cap = projected_cap(positions_, outline.vertices, outline.holes);
      if (cap.empty()) return {};
      all.insert(all.end(), cap.begin(), cap.end());
    }
    return all;
  }

  Opening close(std::span<const Index> rims, std::span<const FlatOutline> outlines) {
    const HoleRim& widest = rims_[*std::max_element(rims.begin(), rims.end(), [&](Index a, Index b) {
      return rims_[a].view.width < rims_[b].view.width;
    })];
    Opening opening{.width = widest.view.width};
    for (const Index r : rims)
      opening.sides.insert(opening.sides.end(), rims_[r].sides.begin(), rims_[r].sides.end());
    Box<3> box;
    for (const Index v : widest.vertices) box.add(positions_[v]);
    opening.at = 0.5 * (box.low + box.high);
    const auto ended = [&](Opening::Fate fate) {
      opening.fate = fate;
      return opening;
    };
    if (rests(widest)) return ended(Opening::resting);
    const bool is_flat = !outlines.empty();
    if (rims.size() == 1 && bounds_a_sheet(widest, {}, is_flat)) return ended(Opening::outline);
    if (opening.width > width_margin * options_.width) return ended(Opening::too_wide);
    std::vector<std::vector<Triangle>> caps{flat_caps(outlines)};
    if (rims.size() == 1 && !widest.is_flat && (caps[0].empty() || !fits(caps[0]))) caps = bent_caps(widest);
    for (std::vector<Triangle>& cap : caps) {
      if (cap.empty()) continue;
      if (rims.size() == 1 && bounds_a_sheet(widest, cap, is_flat)) return ended(Opening::outline);
      if (!fits(cap)) continue;
      for (Index side = 0; side < 3 * cap.size(); ++side) taken_.emplace(tail(cap, side), head(cap, side));
      caps_.emplace_back(bounds_of(cap), cap);
      opening.faces = std::move(cap);
      return opening;
    }
    return ended(Opening::blocked);
  }

  Mesh mesh_;
  FillOptions options_;
  double gap_;
  std::vector<Vec3> positions_;
  BoxTree<3> tree_;
  std::vector<HoleRim> rims_;
  std::set<std::pair<Index, Index>> taken_;  ///< The sides between vertices of rims.
  std::vector<std::pair<Box<3>, std::vector<Triangle>>> caps_;
};

}  // namespace

Filled fill_openings(const Mesh& mesh, const FillOptions& options) { return Filler(mesh, options).run(); }

}  // namespace seamline
