#include "prepare/resample/bands.h"

namespace seamline {
namespace {

/// Directions, and lengths as shares, that differ by less are the same: short edges are rounded coarsely.
constexpr double same_way = 1e-3;
constexpr double same_size = 5e-3;

/// A circle has eight sides or more.
constexpr double most_circle_turn = 46 * pi / 180;

/// Spreading averages the angles so often, and the vertices then go there in so many moves, lest they pass
/// each other.
constexpr int spreading_rounds = 400;
constexpr int spreading_moves = 8;
/// A vertex within this share of the radius from its goal stays.
constexpr double at_goal = 1e-5;

bool run_alike(const Vec3& a, const Vec3& b) {
  return dot(a, b) > 0 && norm(cross(a, b)) < same_way * dot(a, b);
}

}  // namespace

Bands::Bands(const WorkMesh& work, const Walls& walls)
    : work_(work), walls_(walls), in_band_(work.face_end()) {
  if (walls.empty()) return;
  for (Index first = 0; first < work.half_end(); ++first) {
    if (!work.has_half(first) || walls.of(work.face(WorkMesh::opposite(first))) == none) continue;
    for (Index h = first, next = none; (next = across(h, true)) != none && !has(work.face(h)); h = next)
      in_band_[work.face(h)] = in_band_[work.face(WorkMesh::opposite(next))] = true;
  }
  for (Index v = 0; v < work.vertex_end(); ++v) {
    if (work.has_vertex(v) && touch(v)) find_circle(v);
  }
}

bool Bands::touch(Index v) const {
  bool found = false;
  if (!walls_.empty())
    work_.around(v, [&](Index h) {
      found =
          found || (has(work_.face(h)) && (across(h, false) != none || across(work_.next(h), false) != none));
    });
  return found;
}

Index Bands::across(Index h, bool parallel) const {
  if (!work_.has_face(h) || walls_.of(work_.face(h)) != none) return none;
  const Vec3& a = work_.point(work_.from(h));
  const Vec3& b = work_.point(work_.to(h));
  for (const bool ahead : {true, false}) {
    const Index diagonal = WorkMesh::opposite(ahead ? work_.next(h) : work_.next(work_.next(h)));
    if (work_.is_line(diagonal) || walls_.of(work_.face(diagonal)) != none) continue;
    const Index far = WorkMesh::opposite(ahead ? work_.next(work_.next(diagonal)) : work_.next(diagonal));
    const Vec3& c = work_.point(work_.from(far));
    const Vec3& d = work_.point(work_.to(far));
    if (run_alike(b - a, d - c) || (!parallel && run_alike(c - a, d - b))) return far;
  }
  return none;
}

std::vector<Index> Bands::row(Index h) const {
  std::vector<Index> row{h};
  for (const Index turned : {0U, 1U}) {
    for (Index at = h ^ turned; has(work_.face(at)) && (at = across(at, false)) != none;) {
      if (std::ranges::any_of(row, [&](Index old) { return old / 2 == at / 2; })) break;
      row.push_back(at ^ turned);
    }
  }
  return row;
}

void Bands::find_circle(Index v) {
  std::vector<Vec3> arms;
  work_.around(v, [&](Index h) {
    for (const Index side : {h, WorkMesh::opposite(h)}) {
      if (!has(work_.face(side)) || across(side, true) == none) continue;
      arms.push_back(work_.point(work_.to(h)) - work_.point(v));
      break;
    }
  });
  for (std::size_t i = 0; i < arms.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double turn = pi - angle_between(arms[i], arms[j]);
      if (turn < same_size || turn > most_circle_turn ||
          std::abs(norm(arms[i]) / norm(arms[j]) - 1) > same_size)
        continue;
      const Vec3 normal = cross(arms[i], arms[j]);
      const Vec3 inwards = 0.5 / dot(normal, normal) *
                           cross(dot(arms[i], arms[i]) * arms[j] - dot(arms[j], arms[j]) * arms[i], normal);
      circles_[v] = {work_.point(v) + inwards, unit(normal), norm(inwards)};
    }
  }
}

bool Bands::Circle::has(const Vec3& point) const {
  return std::hypot(norm(point - centre) - radius, dot(axis, point - centre)) < same_size * radius;
}

void Bands::merge(Index gone, Index stays) {
  const auto entry = circles_.extract(gone);
  if (entry && entry.mapped().has(work_.point(stays))) circles_[stays] = entry.mapped();
}

std::optional<Bands::Bead> Bands::bead_at(Index v) const {
  const Circle& circle = circles_.at(v);
  if (!work_.has_vertex(v) || !circle.has(work_.point(v))) return std::nullopt;
  std::vector<Index> found;
  work_.around(v, [&](Index h) {
    if ((has(work_.face(h)) || has(work_.face(WorkMesh::opposite(h)))) &&
        circle.has(work_.point(work_.to(h))))
      found.push_back(work_.to(h));
  });
  return found.size() == 2 ? std::optional(Bead{v, {found[0], found[1]}}) : std::nullopt;
}

void Bands::even_out(Editor& editor) const {
  if (circles_.empty()) return;
  DisjointSets bands(work_.vertex_end());
  for (const Index h : work_.faces()) {
    if (!has(work_.face(h))) continue;
    bands.join(work_.from(h), work_.to(h));
    bands.join(work_.from(h), work_.apex(h));
  }
  std::map<Index, std::vector<Bead>> beads;
  for (const auto& [v, circle] : circles_) {
    if (const auto bead = bead_at(v); bead && !editor.work().is_firm(v))
      beads[bands.find(v)].push_back(*bead);
  }
  for (const auto& [band, own] : beads) spread(editor, own);
}

/// All or none, so that the trapezoids stay what they are.
void Bands::spread(Editor& editor, std::span<const Bead> beads) const {
  std::map<Index, Vec3> goals;
  std::vector<Index> sides;
  for (const auto& [v, neighbours] : beads) {
    for (const Index own : {v, neighbours[0], neighbours[1]}) goals[own] = work_.point(own);
    work_.around(v, [&](Index h) {
      if (has(work_.face(h)) && across(h, false) != none) sides.push_back(h);
    });
  }
  std::vector<Vec3> next(beads.size());
  for (int round = 0; round < spreading_rounds; ++round) {
    std::ranges::transform(beads, next.begin(), [&](const Bead& bead) {
      const Circle& circle = circles_.at(bead.vertex);
      const Vec3 arm = goals[bead.vertex] - circle.centre;
      const Vec3 ahead = cross(circle.axis, arm);
      double angle = 0;
      for (const Index other : bead.neighbours)
        angle +=
            std::atan2(dot(ahead, goals[other] - circle.centre), dot(arm, goals[other] - circle.centre)) / 3;
      return circle.centre + std::cos(angle) * arm + std::sin(angle) * ahead;
    });
    for (std::size_t i = 0; i < beads.size(); ++i) goals[beads[i].vertex] = next[i];
  }
  bool sound = true;
  for (int left = spreading_moves; left > 0; --left) {
    sound = sound && std::ranges::all_of(beads, [&](const Bead& bead) {
              const Index v = bead.vertex;
              const Circle& circle = circles_.at(v);
              if (norm(goals[v] - work_.point(v)) < at_goal * circle.radius) return true;
              const Vec3 arm = work_.point(v) + 1.0 / left * (goals[v] - work_.point(v)) - circle.centre;
              const std::optional<Vec3> point =
                  walls_.settle(work_, v, v, circle.centre + norm(goals[v] - circle.centre) * unit(arm));
              return point && editor.move(v, *point);
            });
  }
  editor.finish(sound && std::ranges::all_of(sides, [&](Index h) { return across(h, false) != none; }));
}

}  // namespace seamline
