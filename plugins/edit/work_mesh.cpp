#include "edit/work_mesh.h"

namespace seamline {
namespace {

/// One edit may turn a face by up to 75 degrees. Beyond that it stands on its edge, about to turn over.
constexpr double least_turn_cosine = 0.26;

/// Faces whose normals are more than 140 degrees apart lie folded onto each other.
constexpr double fold_cosine = -0.766;

/// A face of lower quality has no normal to speak of.
constexpr double no_quality = 1e-6;

struct Shape {
  Shape() = default;
  Shape(const Vec3& a, const Vec3& b, const Vec3& c) {
    const Vec3 twice = cross(b - a, c - a);
    const double twice_area = norm(twice);
    const double squares = dot(b - a, b - a) + dot(c - b, c - b) + dot(a - c, a - c);
    if (twice_area > 0) quality = 2 * std::numbers::sqrt3 * twice_area / squares;
    if (quality > no_quality) normal = (1 / twice_area) * twice;
  }

  Vec3 normal{};
  double quality = 0;
};

/// Compares faces, and the bends between them, before and after an edit.
class Comparison {
 public:
  void face(const Shape& before, const Shape& after) {
    effect_.worst_before = std::min(effect_.worst_before, before.quality);
    effect_.worst_after = std::min(effect_.worst_after, after.quality);
    if (before.quality > no_quality && dot(before.normal, after.normal) < least_turn_cosine)
      effect_.folds = true;
  }
  void bend(double cosine_before, double cosine_after) {
    if (cosine_after < std::min(fold_cosine, cosine_before - no_quality)) effect_.folds = true;
  }
  const Effect& effect() const { return effect_; }

 private:
  Effect effect_;
};

Shape shape_at(const WorkMesh& mesh, Index h) {
  if (!mesh.has_face(h)) return {};
  return {mesh.point(mesh.from(h)), mesh.point(mesh.to(h)), mesh.point(mesh.apex(h))};
}

/// The faces around a vertex that comes to a new place, added clockwise.
class Fan {
 public:
  Fan(const WorkMesh& mesh, const Vec3& centre) : mesh_(mesh), centre_(centre) {}

  void add(Index h) {
    if (!mesh_.has_face(h) || comparison_.effect().folds) return;
    const Blade blade{h, shape_at(mesh_, h), {centre_, mesh_.point(mesh_.to(h)), mesh_.point(mesh_.apex(h))}};
    comparison_.face(blade.before, blade.after);
    // Nearly all outer bends are below a right angle, which shows without a root.
    if (const Index rim = WorkMesh::opposite(mesh_.next(h));
        mesh_.has_face(rim) && dot(blade.after.normal, mesh_.normal(rim)) < 0) {
      const Vec3 outer = shape_at(mesh_, rim).normal;
      comparison_.bend(dot(blade.before.normal, outer), dot(blade.after.normal, outer));
    }
    if (first_.half == none) first_ = blade;
    if (last_.half != none) join(last_, blade);
    last_ = blade;
  }

  Effect close() {
    if (last_.half != none) join(last_, first_);
    return comparison_.effect();
  }

 private:
  struct Blade {
    Index half = none;
    Shape before;
    Shape after;
  };

  void join(const Blade& a, const Blade& b) {
    if (mesh_.to(a.half) != mesh_.apex(b.half)) return;
    double before = dot(a.before.normal, b.before.normal);
    if (mesh_.clockwise(a.half) != b.half) {  // A face between them vanishes.
      const Vec3 between = shape_at(mesh_, WorkMesh::opposite(a.half)).normal;
      before = std::min(dot(a.before.normal, between), dot(between, b.before.normal));
    }
    comparison_.bend(before, dot(a.after.normal, b.after.normal));
  }

  const WorkMesh& mesh_;
  Vec3 centre_;
  Comparison comparison_;
  Blade first_;
  Blade last_;
};

}  // namespace

WorkMesh::WorkMesh(const Mesh& mesh) : face_count_(mesh.triangles.size()) {
  // Straight from the twins, since add_face() searches for each edge and may refuse a face.
  links_.request_vertex_status();
  links_.request_edge_status();
  links_.request_face_status();
  links_.reserve(mesh.positions.size(), mesh.positions.size() + face_count_, face_count_);
  for (const Vec3& position : mesh.positions) {
    vertices_.push_back({position});
    links_.new_vertex();
  }
  std::vector<Index> half_of(mesh.twin.size());
  for (Index side = 0; side < half_of.size(); ++side) {
    half_of[side] =
        mesh.twin[side] < side
            ? opposite(half_of[mesh.twin[side]])
            : links_.new_edge(vertex(tail(mesh.triangles, side)), vertex(head(mesh.triangles, side))).idx();
  }
  for (Index first = 0; first < half_of.size(); first += 3) {
    const OpenMesh::FaceHandle own = links_.new_face();
    links_.set_halfedge_handle(own, half(half_of[first]));
    for (Index side = first; side < first + 3; ++side) {
      links_.set_face_handle(half(half_of[side]), own);
      links_.set_next_halfedge_handle(half(half_of[side]), half(half_of[next_side(side)]));
      links_.set_halfedge_handle(vertex(tail(mesh.triangles, side)), half(half_of[side]));
    }
  }
  for (Index h = 0; h < links_.n_halfedges(); ++h) {
    if (!has_face(h)) links_.set_halfedge_handle(vertex(from(h)), half(h));
  }
  for (Index h = 0; h < links_.n_halfedges(); ++h) {
    if (!has_face(h)) links_.set_next_halfedge_handle(half(h), half(first_out(to(h))));
  }
  lines_.resize(links_.n_edges(), none);
}

void WorkMesh::set_line(Index h, Index number) {
  for (const Index v : {from(h), to(h)})
    vertices_[v].degree += (number != none ? 1 : 0) - (is_line(h) ? 1 : 0);
  lines_[h / 2] = number;
}

Index WorkMesh::find_half(Index a, Index b) const {
  // From both ends at once, so that a hub of thousands of edges costs nothing.
  Index from_a = first_out(a);
  Index from_b = first_out(b);
  do {
    if (to(from_a) == b) return from_a;
    if (to(from_b) == a) return opposite(from_b);
    from_a = clockwise(from_a);
    from_b = clockwise(from_b);
  } while (from_a != first_out(a) && from_b != first_out(b));
  return none;
}

std::vector<Index> WorkMesh::faces() const {
  std::vector<Index> found;
  found.reserve(face_count_);
  for (int f = 0; f < static_cast<int>(links_.n_faces()); ++f) {
    const OpenMesh::FaceHandle own(f);
    if (!links_.status(own).deleted()) found.push_back(links_.halfedge_handle(own).idx());
  }
  return found;
}

Vec3 WorkMesh::vertex_normal(Index v) const {
  Vec3 sum{};
  around(v, [&](Index h) {
    if (has_face(h)) sum += normal(h);
  });
  return unit_or_zero(sum);
}

Index WorkMesh::other_line(Index h) const {
  do h = clockwise(h);
  while (!is_line(h));
  return h;
}

bool WorkMesh::may_collapse(Index h) {
  return (role(from(h)) == Role::free || (role(from(h)) == Role::on_curve && is_line(h))) &&
         keeps_topology(h);
}

bool WorkMesh::keeps_topology(Index h) {
  bool tetrahedron = true;
  for (const Index side : {h, opposite(h)}) {
    if (has_face(side) && is_line(next(side)) && is_line(next(next(side)))) return false;
    tetrahedron =
        tetrahedron && has_face(first_out(from(side))) && clockwise(clockwise(clockwise(side))) == side;
  }
  return !tetrahedron && links_.is_collapse_ok(half(h));
}

Effect WorkMesh::effect_of_collapse(Index h, const Vec3& at) const {
  Fan fan(*this, at);
  double vanishing = 1;
  for (const Index side : {h, opposite(h)}) {
    if (has_face(side)) vanishing = std::min(vanishing, shape_at(*this, side).quality);
    for (Index out = clockwise(clockwise(side)); out != side; out = clockwise(out)) fan.add(out);
  }
  Effect effect = fan.close();
  effect.worst_before = std::min(effect.worst_before, vanishing);
  return effect;
}

void WorkMesh::collapse(Index h, const Vec3& at) {
  vertices_[to(h)].degree += degree(from(h)) - (is_line(h) ? 2 : 0);
  move(to(h), at);
  // The two other edges of a vanishing face become one, so both get the line that either has.
  for (const Index side : {h, opposite(h)}) {
    if (!has_face(side)) continue;
    --face_count_;
    const Index ahead = next(side);
    lines_[ahead / 2] = lines_[next(ahead) / 2] = std::min(line(ahead), line(next(ahead)));
  }
  links_.collapse(half(h));
}

std::optional<Effect> WorkMesh::effect_of_flip(Index h) const {
  const Index o = opposite(h);
  if (is_line(h) || apex(h) == apex(o) || find_half(apex(h), apex(o)) != none) return std::nullopt;
  const std::array before{shape_at(*this, h), shape_at(*this, o)};
  // The new faces at from(h) and at to(h).
  const std::array after{Shape(point(from(h)), point(apex(o)), point(apex(h))),
                         Shape(point(to(h)), point(apex(h)), point(apex(o)))};
  Comparison comparison;
  comparison.bend(dot(before[0].normal, before[1].normal), dot(after[0].normal, after[1].normal));
  Shape whole;
  whole.normal = unit_or_zero(normal(h) + normal(o));
  for (const Index k : {0U, 1U}) {
    whole.quality = before[k].quality;
    comparison.face(whole, after[k]);
    const Index ahead = next(k == 0 ? h : o);
    for (const auto& [side, own] : {std::pair(ahead, 1 - k), std::pair(next(ahead), k)}) {
      const Vec3 outer = shape_at(*this, opposite(side)).normal;
      comparison.bend(dot(before[k].normal, outer), dot(after[own].normal, outer));
    }
  }
  return comparison.effect();
}

Index WorkMesh::split(Index h, const Vec3& at) {
  const std::array ends{from(h), to(h)};
  const Index number = line(h);
  const Index v = vertex_end();
  face_count_ += has_face(h) && has_face(opposite(h)) ? 2 : 1;
  vertices_.push_back({at, is_line(h) ? 2 : 0});
  links_.split(OpenMesh::EdgeHandle(static_cast<int>(h / 2)), links_.new_vertex());
  lines_.resize(links_.n_edges(), none);
  for (const Index end : ends) lines_[find_half(v, end) / 2] = number;
  return v;
}

Effect WorkMesh::effect_of_move(Index v, const Vec3& at) const {
  Fan fan(*this, at);
  around(v, [&](Index h) { fan.add(h); });
  return fan.close();
}

WorkMesh::Memo WorkMesh::remember(Index h) const {
  constexpr std::size_t usual_halves = 48;
  Memo memo{
      {}, {{{from(h), point(from(h)), degree(from(h))}, {to(h), point(to(h)), degree(to(h))}}}, face_count_};
  memo.halves.reserve(usual_halves);
  const auto note = [&](Index own) {
    memo.halves.push_back({own, to(own), next(own), face(own), has_face(own) ? half_of(face(own)) : none,
                           first_out(to(own)), line(own)});
  };
  for (const Index v : {from(h), to(h)}) {
    around(v, [&](Index out) {
      note(out);
      note(opposite(out));
      note(links_.prev_halfedge_handle(half(opposite(out))).idx());
    });
  }
  return memo;
}

void WorkMesh::restore(const Memo& memo) {
  for (const Memo::Half& old : memo.halves) {
    const OpenMesh::FaceHandle own(static_cast<int>(old.face));
    links_.set_vertex_handle(half(old.half), vertex(old.to));
    links_.set_next_halfedge_handle(half(old.half), half(old.next));
    links_.set_face_handle(half(old.half), own);
    links_.set_halfedge_handle(vertex(old.to), half(old.to_start));
    links_.status(vertex(old.to)).set_deleted(false);
    links_.status(OpenMesh::EdgeHandle(static_cast<int>(old.half / 2))).set_deleted(false);
    lines_[old.half / 2] = old.line;
    if (old.face == none) continue;
    links_.set_halfedge_handle(own, half(old.face_start));
    links_.status(own).set_deleted(false);
  }
  for (const auto& [v, point, degree] : memo.ends) vertices_[v] = {point, degree, vertices_[v].pinned};
  face_count_ = memo.face_count;
}

Snapshot::Snapshot(const WorkMesh& work) : side_of(work.half_end(), none) {
  std::vector<Index> number(work.vertex_end());
  for (Index v = 0; v < number.size(); ++v) {
    if (!work.has_vertex(v)) continue;
    number[v] = static_cast<Index>(vertices.size());
    vertices.push_back(v);
    positions.push_back(work.point(v));
  }
  for (const Index h : work.faces()) {
    triangles.push_back({number[work.from(h)], number[work.to(h)], number[work.apex(h)]});
    halves.insert(halves.end(), {h, work.next(h), work.next(work.next(h))});
  }
  for (Index side = 0; side < halves.size(); ++side) side_of[halves[side]] = side;
}

}  // namespace seamline
