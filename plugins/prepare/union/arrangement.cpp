#include "prepare/union/arrangement.h"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <map>

#include "prepare/union/pairs.h"

namespace seamline::uniting {
namespace {

using Exact = CGAL::Exact_predicates_exact_constructions_kernel;
using Triangulation = CGAL::Constrained_Delaunay_triangulation_2<
    Exact,
    CGAL::Triangulation_data_structure_2<CGAL::Triangulation_vertex_base_with_info_2<Index, Exact>,
                                         CGAL::Constrained_triangulation_face_base_2<Exact>>,
    CGAL::No_constraint_intersection_requiring_constructions_tag>;

struct Degenerate {};

/// Whether d lies in front of the triangle abc.
bool is_in_front(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) {
  const auto point = [](const Vec3& p) { return CGAL::Epick::Point_3(p[0], p[1], p[2]); };
  const CGAL::Orientation side = CGAL::orientation(point(a), point(b), point(c), point(d));
  if (side == CGAL::COPLANAR) throw Degenerate();
  return side == CGAL::POSITIVE;
}

/// The two ends of an edge, ascending, and the face that it passes through. Or a vertex, and `none` twice.
using End = std::array<Index, 3>;

/// Where two faces cross. It runs along the cross product of their normals.
struct Cut {
  std::array<Index, 2> faces;
  std::array<End, 2> ends;
};

void find_cut(const Mesh& mesh, Index f, Index g, std::vector<Cut>& cuts) {
  const auto has = [&](Index face, Index v) { return std::ranges::count(mesh.triangles[face], v) != 0; };
  End shared{none, none, none};
  for (const Index v : mesh.triangles[f]) {
    if (!has(g, v)) continue;
    if (shared[0] != none) return;
    shared[0] = v;
  }
  Cut cut{{f, g}, {shared, shared}};
  bool found = false;
  for (const auto& [own, other] : {std::pair(f, g), std::pair(g, f)}) {
    const auto [a, b, c] = corners_of(mesh, other);
    for (Index side = 3 * own; side < 3 * own + 3; ++side) {
      const Index from = tail(mesh.triangles, side);
      const Index to = head(mesh.triangles, side);
      if (from == shared[0] || to == shared[0]) continue;
      const Vec3& p = mesh.positions[from];
      const Vec3& q = mesh.positions[to];
      const bool rises = is_in_front(a, b, c, q);
      if (is_in_front(a, b, c, p) == rises || is_in_front(p, q, a, b) != rises ||
          is_in_front(p, q, b, c) != rises || is_in_front(p, q, c, a) != rises)
        continue;
      cut.ends[rises == (own == f) ? 0 : 1] = {std::min(from, to), std::max(from, to), other};
      found = true;
    }
  }
  if (found) cuts.push_back(cut);
}

class Arranger {
 public:
  Arranger(const Mesh& mesh, const std::function<void()>& poll)
      : mesh_(mesh),
        poll_(poll),
        exact_(mesh.positions.size()),
        cuts_(test_near_pairs<Cut>(
            mesh, 0, [&](Index f, Index g, std::vector<Cut>& cuts) { find_cut(mesh, f, g, cuts); })) {
    result_.positions.assign(mesh.positions.begin(), mesh.positions.end());
  }

  Arrangement run() && {
    std::ranges::sort(cuts_, {}, &Cut::faces);
    for (Index cut = 0; cut < cuts_.size(); ++cut) {
      poll_();
      chains_.push_back({vertex_at(cuts_[cut].ends[0]), vertex_at(cuts_[cut].ends[1])});
      for (int k = 0; k < 2; ++k) cuts_in_[cuts_[cut].faces[k]][cuts_[cut].faces[1 - k]] = cut;
    }
    for (Index cut = 0; cut < cuts_.size(); ++cut) add_triple_points(cut);
    for (std::vector<Index>& chain : chains_) put_in_order(chain);
    for (Index face = 0; face < mesh_.triangles.size(); ++face) {
      if (cuts_in_.contains(face)) {
        split(face);
      } else {
        result_.triangles.push_back(mesh_.triangles[face]);
        result_.parents.push_back(face);
      }
    }
    for (const auto& [ends, crossing] : crossings_) {
      if (std::ranges::count(crossing, none) != 0) throw Degenerate();
      result_.crossings.push_back(crossing);
    }
    result_.twin = find_twins(result_.triangles, result_.positions.size());
    return std::move(result_);
  }

 private:
  const Exact::Point_3& exact(Index v) {
    if (!exact_[v]) exact_[v].emplace(mesh_.positions[v][0], mesh_.positions[v][1], mesh_.positions[v][2]);
    return *exact_[v];
  }

  CGAL::Orientation side_of(Index face, Index v) {
    const Triangle& t = mesh_.triangles[face];
    return CGAL::orientation(exact(t[0]), exact(t[1]), exact(t[2]), exact(v));
  }

  /// A new vertex where the line from a to b meets the plane of a face.
  Index add_vertex(Index a, Index b, Index face, const Arrangement::Point& origin) {
    const Triangle& t = mesh_.triangles[face];
    const auto height = [&](Index v) {
      return CGAL::volume(exact(t[0]), exact(t[1]), exact(t[2]), exact(v));
    };
    const Exact::FT from = height(a);
    const Exact::Point_3 point = CGAL::barycenter(exact(b), from / (from - height(b)), exact(a));
    // The rays that follow must see the gaps that the random shift has made.
    constexpr double precision = 1e-13;
    const CGAL::Bbox_3 box = point.bbox();
    const double error = box.xmax() - box.xmin() + box.ymax() - box.ymin() + box.zmax() - box.zmin();
    if (!(error < precision * (norm(result_.positions[a]) + norm(result_.positions[b])))) CGAL::exact(point);
    const auto& near = point.approx();
    result_.positions.push_back(
        {CGAL::to_double(near.x()), CGAL::to_double(near.y()), CGAL::to_double(near.z())});
    result_.points.push_back(origin);
    exact_.emplace_back(point);
    return static_cast<Index>(exact_.size() - 1);
  }

  Index vertex_at(const End& end) {
    const auto [a, b, face] = end;
    if (a == none) throw Degenerate();
    if (b == none) return a;
    const auto [found, is_new] = vertices_.try_emplace(end);
    if (is_new) found->second = add_vertex(a, b, face, {{a, b}, {face, none, none}});
    return found->second;
  }

  bool passes_through(Index cut, Index face) {
    return side_of(face, chains_[cut][0]) * side_of(face, chains_[cut][1]) == CGAL::NEGATIVE;
  }

  /// Those with a third face of a higher number.
  void add_triple_points(Index cut) {
    poll_();
    const auto [f, g] = cuts_[cut].faces;
    const std::map<Index, Index>& in_f = cuts_in_.at(f);
    const std::map<Index, Index>& in_g = cuts_in_.at(g);
    const std::map<Index, Index>& fewer = in_f.size() < in_g.size() ? in_f : in_g;
    for (auto third = fewer.upper_bound(g); third != fewer.end(); ++third) {
      const Index h = third->first;
      if (!in_f.contains(h) || !in_g.contains(h) || !passes_through(cut, h) || !passes_through(in_f.at(h), g))
        continue;
      const Index v = add_vertex(chains_[cut][0], chains_[cut][1], h, {.faces = {f, g, h}});
      for (const Index through : {cut, in_f.at(h), in_g.at(h)}) chains_[through].push_back(v);
    }
  }

  /// From its two ends and then the points between them.
  void put_in_order(std::vector<Index>& chain) {
    if (chain.size() == 2) return;
    const Index start = chain[0];
    const CGAL::Comparison_result forwards = CGAL::compare_xyz(exact(start), exact(chain[1]));
    std::ranges::sort(
        chain, [&](Index a, Index b) { return a != b && CGAL::compare_xyz(exact(a), exact(b)) == forwards; });
    if (chain[0] != start) throw Degenerate();
  }

  void split(Index face) {
    poll_();
    const Vec3 normal = mesh_.normal(face);
    const auto up = static_cast<int>(
        std::ranges::max_element(normal, {}, [](double x) { return std::abs(x); }) - normal.begin());
    const int x = (up + (normal[up] > 0 ? 1 : 2)) % 3;
    Triangulation plane;
    std::map<Index, Triangulation::Vertex_handle> handles;
    Triangulation::Face_handle hint;
    const auto insert = [&](Index v) {
      const auto [found, is_new] = handles.try_emplace(v);
      if (!is_new) return;
      found->second = plane.insert({exact(v)[x], exact(v)[3 - up - x]}, hint);
      found->second->info() = v;
      hint = found->second->face();
    };
    for (const Index v : mesh_.triangles[face]) insert(v);
    for (const auto& [other, cut] : cuts_in_.at(face)) std::ranges::for_each(chains_[cut], insert);
    if (plane.number_of_vertices() != handles.size() || plane.dimension() != 2) throw Degenerate();

    std::map<std::array<Index, 2>, Index*> wanted;
    for (const auto& [other, cut] : cuts_in_.at(face)) {
      for (std::size_t i = 1; i < chains_[cut].size(); ++i) {
        const Index p = chains_[cut][i - 1];
        const Index q = chains_[cut][i];
        plane.insert_constraint(handles.at(p), handles.at(q));
        auto& crossing =
            crossings_.try_emplace({p, q}, Arrangement::Crossing{none, none, none, none}).first->second;
        wanted[{p, q}] = &crossing[face < other ? 2 : 1];
        wanted[{q, p}] = &crossing[face < other ? 0 : 3];
      }
    }
    const auto first = static_cast<Index>(3 * result_.triangles.size());
    for (const auto piece : plane.finite_face_handles()) {
      Triangle t{piece->vertex(0)->info(), piece->vertex(1)->info(), piece->vertex(2)->info()};
      std::rotate(t.begin(), std::ranges::min_element(t), t.end());
      result_.triangles.push_back(t);
      result_.parents.push_back(face);
    }
    std::sort(result_.triangles.begin() + first / 3, result_.triangles.end());
    for (Index side = first; side < 3 * result_.triangles.size(); ++side) {
      const auto found = wanted.find({tail(result_.triangles, side), head(result_.triangles, side)});
      if (found != wanted.end()) *found->second = side;
    }
  }

  const Mesh& mesh_;
  const std::function<void()>& poll_;
  std::vector<std::optional<Exact::Point_3>> exact_;  ///< Per vertex, once it is needed.
  std::vector<Cut> cuts_;
  std::vector<std::vector<Index>> chains_;           ///< Per cut: its vertices.
  std::map<Index, std::map<Index, Index>> cuts_in_;  ///< By their two faces, either way round.
  std::map<End, Index> vertices_;
  std::map<std::array<Index, 2>, Arrangement::Crossing> crossings_;
  Arrangement result_;
};

}  // namespace

std::optional<Arrangement> arrange(const Mesh& mesh, std::span<const Index> faces,
                                   const std::function<void()>& poll) {
  std::vector<Triangle> triangles;
  for (const Index face : faces) triangles.push_back(mesh.triangles[face]);
  const Mesh chosen{mesh.positions, triangles, {}, {}};
  try {
    Arrangement result = Arranger(chosen, poll).run();
    for (Index& parent : result.parents) parent = faces[parent];
    for (Arrangement::Point& point : result.points) {
      for (Index& face : point.faces) face = face != none ? faces[face] : none;
    }
    return result;
  } catch (const Degenerate&) {
    return std::nullopt;
  } catch (const Triangulation::Intersection_of_constraints_exception&) {
    return std::nullopt;
  }
}

}  // namespace seamline::uniting
