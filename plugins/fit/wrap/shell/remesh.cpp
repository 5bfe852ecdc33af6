#include "fit/wrap/shell/remesh.h"

#include "edit/remesher.h"
#include "fit/wrap/shell/moves.h"

namespace seamline::wrapping {
namespace {

/// Wider than Botsch and Kobbelt's, since each edit disturbs the fit. An edge that is all but Delaunay stays,
/// or it would flip to and fro.
constexpr RemeshingLimits shell_limits{
    .too_short = 0.6, .too_long = 1.5, .flip_margin = 0.1, .collapses_again = true};
constexpr int flip_passes = 2;
/// Share of an edge's wanted length, within which the ends and forks of lines become one.
constexpr double between_forks = 0.25;
/// A face with an edge below this share of its wanted length has no direction worth keeping.
constexpr double tiny_edge = 0.3;

/// A slit that has shrunk to next to nothing would not open, and yet would hide the defect at its tip.
void drop_stubs(Shell& shell) {
  std::vector<int> degree = shell.degrees();
  for (Index side = 0; side < shell.line.size(); ++side) {
    const Index tip = shell.from(side);
    const Index fork = shell.to(side);
    if (shell.line[side] != free_seam || degree[tip] != 1 || degree[fork] < 3 ||
        shell.mesh().length(side) > between_forks * (shell.size[tip] + shell.size[fork]) / 2)
      continue;
    shell.set_line(side, none);
    --degree[fork];
    const Index pin = std::exchange(shell.pin[tip], none);
    if (shell.pin[fork] == none) shell.pin[fork] = pin;
  }
}

/// Puts new vertices at the middles of edges, and allows no chord: an edge inside a patch with both ends on
/// lines.
class ShellRemesher final : Remesher {
 public:
  ShellRemesher(Shell& shell, WorkMesh& work)
      : Remesher(work, shell_limits, 1, shell.size), shell_(shell), work_(work) {
    for (Index side = 0; side < shell.line.size(); ++side) {
      if (shell.line[side] != none)
        work.set_line(work.find_half(shell.from(side), shell.to(side)), shell.line[side]);
      if (shell.pin[shell.from(side)] != none) work.pin(shell.from(side));
    }
  }

  std::vector<Index> run() && {
    split_chords();
    remesh_once(flip_passes);
    split_chords();
    const Snapshot snapshot(work_);
    std::vector<Index> places = new_faces(snapshot);
    Shell made{snapshot.positions, snapshot.triangles};
    for (const Index h : snapshot.halves) {
      made.twin.push_back(snapshot.side_of[WorkMesh::opposite(h)]);
      made.line.push_back(work_.line(h));
    }
    for (const Index v : snapshot.vertices) {
      made.size.push_back(sizes_[v]);
      made.pin.push_back(shell_.pin[v]);
      made.near.push_back(shell_.near[v]);
    }
    shell_ = std::move(made);
    return places;
  }

 private:
  bool are_on_lines(Index a, Index b) const { return work_.degree(a) > 0 && work_.degree(b) > 0; }
  Vec3 middle_of(Index h) const { return 0.5 * (work_.point(work_.from(h)) + work_.point(work_.to(h))); }

  void split_chords() {
    for (Index h = 0; h < work_.half_end(); h += 2) {
      if (work_.has_half(h) && !work_.is_line(h) && are_on_lines(work_.from(h), work_.to(h))) split_edge(h);
    }
  }

  bool split(Index h) override {
    shell_.pin.push_back(none);
    shell_.near.push_back(Index{shell_.near[work_.from(h)]});
    work_.split(h, middle_of(h));
    return true;
  }

  bool may_flip(Index h) const override {
    return !are_on_lines(work_.apex(h), work_.apex(WorkMesh::opposite(h)));
  }

  bool collapse(Index h) override { return try_collapse(h) || try_collapse(WorkMesh::opposite(h)); }

  bool try_collapse(Index h) {
    if (!(joins_forks(h) ? work_.keeps_topology(h) : work_.may_collapse(h)) || makes_chord(h)) return false;
    const bool meets = work_.may_meet(h) && work_.role(work_.to(h)) != WorkMesh::Role::corner;
    const Vec3 place = meets ? middle_of(h) : work_.point(work_.to(h));
    if (!keeps_shape(h, place) || (meets && !keeps_shape(WorkMesh::opposite(h), place))) return false;
    for (const Index side : {h, WorkMesh::opposite(h)}) {
      const Index inner = work_.is_line(work_.next(side)) ? work_.next(work_.next(side)) : work_.next(side);
      if (work_.has_face(side)) heirs_.emplace_back(work_.face(side), work_.face(WorkMesh::opposite(inner)));
    }
    work_.collapse(h, place);
    return true;
  }

  /// Whether the faces that stay around from(h) are sound with it at `place`. WorkMesh's own test would keep
  /// the crumpled places of a shell from being collapsed away.
  bool keeps_shape(Index h, const Vec3& place) const {
    const Index partner = work_.to(h);
    bool sound = true;
    work_.around(work_.from(h), [&](Index out) {
      if (!work_.has_face(out) || work_.to(out) == partner || work_.apex(out) == partner) return;
      const Vec3 edge = work_.point(work_.to(out)) - place;
      const Vec3 normal = cross(edge, work_.point(work_.apex(out)) - place);
      sound = sound && norm(edge) < shell_limits.too_long * (sizes_[work_.to(out)] + sizes_[partner]) / 2 &&
              (ratio(out) < tiny_edge || agree(normal, work_.normal(out), least_agreement));
    });
    return sound;
  }

  /// Whether from(h) is an end or a fork that has run into a corner. On a line of the target, it stays on
  /// that line.
  bool joins_forks(Index h) const {
    bool joins = work_.is_line(h) && shell_.pin[work_.from(h)] == none && ratio(h) <= between_forks &&
                 work_.role(work_.from(h)) == WorkMesh::Role::corner && work_.may_meet(h);
    if (joins && work_.line(h) == free_seam)
      work_.around(work_.from(h), [&](Index out) { joins = joins && work_.line(out) >= free_seam; });
    return joins;
  }

  bool makes_chord(Index h) const {
    const Index kept = work_.to(h);
    bool found = false;
    work_.around(work_.from(h), [&](Index out) {
      const Index other = work_.to(out);
      found = found || (other != kept && !work_.is_line(out) && are_on_lines(kept, other) &&
                        work_.find_half(kept, other) == none);
    });
    return found;
  }

  /// Per face of the work mesh: its index in the snapshot, or that of the neighbour that took its place.
  std::vector<Index> new_faces(const Snapshot& snapshot) const {
    std::vector<Index> places(snapshot.triangles.size() + heirs_.size());
    for (Index face = 0; face < snapshot.triangles.size(); ++face)
      places[work_.face(snapshot.halves[3 * face])] = face;
    for (auto heir = heirs_.rbegin(); heir != heirs_.rend(); ++heir)
      places[heir->first] = places[heir->second];
    places.resize(shell_.triangles.size());
    return places;
  }

  Shell& shell_;
  WorkMesh& work_;
  std::vector<std::pair<Index, Index>>
      heirs_;  ///< Each face that has vanished, and a neighbour in its patch.
};

}  // namespace

std::vector<Index> remesh_once(Shell& shell) {
  drop_stubs(shell);
  WorkMesh work(shell.mesh());
  return ShellRemesher(shell, work).run();
}

}  // namespace seamline::wrapping
