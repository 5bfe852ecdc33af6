#include "edit/remesher.h"

namespace seamline {

Remesher::Counts Remesher::remesh_once(int flip_passes, std::size_t most_faces) {
  const std::size_t splits = split_edges(limits_.too_long, most_faces);
  const std::size_t collapses = collapse_edges(limits_.too_short, 0, [&](Index h) { return collapse(h); });
  for (int pass = 0; pass < flip_passes && flip_to_delaunay() > 0;) ++pass;
  return {splits, collapses};
}

std::vector<std::pair<float, Index>> Remesher::edges_beyond(double limit, double sign) const {
  std::vector<std::pair<float, Index>> edges;
  for (Index h = 0; h < mesh_.half_end(); h += 2) {
    if (mesh_.has_half(h) && sign * ratio(h) > sign * limit + tie) edges.emplace_back(-sign * ratio(h), h);
  }
  tick(0);
  std::sort(edges.begin(), edges.end());
  return edges;
}

bool Remesher::split_edge(Index h) {
  const double size = wanted(h) / length_;
  if (!split(h)) return false;
  sizes_.push_back(size);
  return true;
}

std::size_t Remesher::split_edges(double limit, std::size_t faces) {
  std::size_t count = 0;
  std::size_t steps = 0;
  for (const auto& [rank, h] : edges_beyond(limit)) {
    const bool inner = mesh_.has_face(h) && mesh_.has_face(WorkMesh::opposite(h));
    if (mesh_.face_count() + (inner ? 2 : 1) > faces) break;
    tick(steps++);
    if (split_edge(h)) ++count;
  }
  return count;
}

std::size_t Remesher::collapse_edges(double limit, std::size_t faces, const EdgeTest& attempt) {
  std::vector<bool> touched(mesh_.vertex_end());
  std::size_t count = 0;
  std::size_t steps = 0;
  for (const auto& [rank, edge] : edges_beyond(limit, -1)) {
    if (mesh_.face_count() <= faces) break;
    tick(steps++);
    if (!mesh_.has_half(edge)) continue;
    const bool is_changed = touched[mesh_.from(edge)] || touched[mesh_.to(edge)];
    if (is_changed && (!limits_.collapses_again || ratio(edge) >= limit)) continue;
    const Index h = mesh_.from_looser_end(edge);
    const std::array ends{mesh_.from(h), mesh_.to(h)};
    const double size = mesh_.may_meet(h) ? wanted(h) / length_ : sizes_[ends[1]];
    if (!attempt(h)) continue;
    for (const Index v : ends) {
      sizes_[v] = size;
      touched[v] = true;
    }
    ++count;
  }
  return count;
}

bool Remesher::stretches(Index h, const Vec3& at) const {
  if (mesh_.length(h) <= limits_.too_short / 2 * wanted(h)) return false;
  bool found = false;
  for (const Index v : {mesh_.from(h), mesh_.to(h)}) {
    if (at == mesh_.point(v)) continue;
    mesh_.around(v, [&](Index out) {
      const double longest = limits_.too_long * wanted(out);
      found = found || (norm(mesh_.point(mesh_.to(out)) - at) > longest && mesh_.length(out) < longest);
    });
  }
  return found;
}

std::size_t Remesher::flip_edges(const EdgeTest& due,
                                 const std::function<bool(Index, const Effect&)>& accept) {
  std::size_t count = 0;
  for (Index h = 0; h < mesh_.half_end(); h += 2) {
    tick(h);
    if (!mesh_.has_half(h) || mesh_.is_line(h) || !due(h) || !may_flip(h)) continue;
    const auto effect = mesh_.effect_of_flip(h);
    if (!effect || effect->folds || !accept(h, *effect)) continue;
    mesh_.flip(h);
    ++count;
  }
  return count;
}

std::size_t Remesher::flip_to_delaunay() {
  // The cosine and the sine of the angle across from h, times the lengths of its legs.
  const auto angle_across = [&](Index h) {
    const Vec3 a = mesh_.point(mesh_.from(h)) - mesh_.point(mesh_.apex(h));
    const Vec3 b = mesh_.point(mesh_.to(h)) - mesh_.point(mesh_.apex(h));
    return Vec2{dot(a, b), norm(cross(a, b))};
  };
  const auto is_due = [&](Index h) {
    const auto [cos_a, sin_a] = angle_across(h);
    const auto [cos_b, sin_b] = angle_across(WorkMesh::opposite(h));
    return cos_a * sin_b + cos_b * sin_a < -limits_.flip_margin * sin_a * sin_b;
  };
  return flip_edges(is_due, [](Index, const Effect&) { return true; });
}

}  // namespace seamline
