#include "prepare/resample/pairing.h"

namespace seamline {
namespace {

/// Two vertices may pair if one is within this share of their edges from the other's image, and their normals
/// then differ by less than 60 degrees.
constexpr double pairing_reach = 0.8;
constexpr double pairing_cosine = 0.5;

/// Pairing costs accuracy. It is worth that if this share of the area has its image within this share of the
/// diagonal, as told from so many samples.
constexpr double least_mirrored = 0.8;
constexpr double mirrored_share = 0.0075;
constexpr std::size_t mirror_samples = 1000;

struct Single {
  Index vertex;
  Vec3 normal;
  double reach;
};

std::vector<Single> find_singles(const Draft& draft) {
  const AnchoredMesh& work = draft.work;
  std::vector<Single> singles;
  for (Index v = 0; v < work.vertex_end(); ++v) {
    if (!work.has_vertex(v) || draft.likenesses.has_image(v)) continue;
    double lengths = 0;
    double count = 0;
    work.around(v, [&](Index h) {
      lengths += work.length(h);
      ++count;
    });
    singles.push_back({v, work.vertex_normal(v), pairing_reach * lengths / count});
  }
  return singles;
}

/// The nearest first.
std::vector<std::tuple<double, Index, Index>> find_pairs(const Draft& draft, const Motion& mirror) {
  const AnchoredMesh& work = draft.work;
  const std::vector<Single> singles = find_singles(draft);
  std::vector<BoxTree<3>::Item> items;
  for (Index i = 0; i < singles.size(); ++i)
    items.push_back({{work.point(singles[i].vertex), work.point(singles[i].vertex)}, i});
  const BoxTree<3> tree(std::move(items));
  std::vector<std::tuple<double, Index, Index>> pairs;
  for (const Single& own : singles) {
    const Vec3 image = mirror(work.point(own.vertex));
    tree.any(
        [&](const Box<3>& box) {
          return box.meets({image, image}, own.reach);
        },
        [&](Index i) {
          const Single& other = singles[i];
          const double distance = norm(work.point(other.vertex) - image);
          if (own.vertex <= other.vertex && distance < std::min(own.reach, other.reach) &&
              dot(times(mirror.rows, own.normal), other.normal) > pairing_cosine) {
            pairs.emplace_back(distance, own.vertex, other.vertex);
          }
          return false;
        });
  }
  std::ranges::sort(pairs);
  return pairs;
}

}  // namespace

bool is_worth_pairing(const Mesh& mesh, const Motion& mirror) {
  const ClosestPoints closest(mesh);
  const double reach = mirrored_share * norm(mesh.bounds().size());
  const auto mirrored = std::ranges::count_if(spread_samples(mesh, mirror_samples), [&](const Foot& foot) {
    return closest.nearest_within(mirror(position_of(mesh, foot)), reach).foot.face != none;
  });
  return static_cast<double>(mirrored) >= least_mirrored * mirror_samples;
}

bool pair_up(Draft& draft, const Errors& errors, const Motion& mirror, double tolerance) {
  AnchoredMesh& work = draft.work;
  const auto bring = [&](Index v, const Vec3& goal, bool along_line) {
    const double same = draft.likenesses.tolerance() / 2;
    if (norm(goal - work.point(v)) < same) return true;
    if (errors.is_bound(v) || draft.bands->touch(v) || (work.role(v) != WorkMesh::Role::free && !along_line))
      return false;
    const std::optional<Vec3> settled = draft.walls.settle(work, v, v, goal);
    return settled && norm(*settled - goal) < same && draft.editor.move(v, *settled);
  };
  bool paired = false;
  for (const auto& [distance, a, b] : find_pairs(draft, mirror)) {
    if (draft.likenesses.has_image(a) || draft.likenesses.has_image(b)) continue;
    const Vec3 own = work.point(a);
    const Vec3 other = mirror(work.point(b));
    std::vector<std::pair<double, Vec3>> goals;
    for (const Vec3& goal : {0.5 * (own + other), own, other}) {
      const double error = std::max(errors.distance(a, goal), errors.distance(b, mirror(goal)));
      if (error < tolerance && (a != b || goal == 0.5 * (own + other))) goals.emplace_back(error, goal);
    }
    std::ranges::sort(goals);
    const bool along_line = work.degree(a) == work.degree(b);
    for (const auto& [error, goal] : goals) {
      if (!draft.editor.finish(bring(a, goal, along_line) && bring(b, mirror(goal), along_line))) continue;
      for (const Index v : {a, b}) {
        if (work.role(v) == WorkMesh::Role::free)
          work.set_foot(v, work.project(work.first_out(v), work.point(v)));
      }
      draft.likenesses.adopt(a, b);
      paired = true;
      break;
    }
  }
  return paired;
}

}  // namespace seamline
