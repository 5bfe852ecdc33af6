#include "prepare/resample/likeness.h"

#include <map>
#include <set>

#include <seamline/geometry/matrix3.hpp>

namespace seamline {

Likenesses::Likenesses(const WorkMesh& work, const Mesh& mesh, const std::optional<Motion>& mirror,
                       std::span<const Index> group)
    : work_(work), tolerance_(match_share * norm(mesh.bounds().size())), has_mirror_(mirror.has_value()) {
  const Match mirrored = mirror ? match_mirror(mesh, *mirror) : Match{};
  if (mirror) add(mirrored, false);
  for (const Match& match : match_parts(mesh, group, mirrored)) add(match, true);
  if (mirror) links_.resize(work.vertex_end());
  adopted_.resize(links_.size());
  heirs_.resize(links_.size());
  std::iota(heirs_.begin(), heirs_.end(), 0);
}

/// A vertex none of whose faces has an image is matched by chance, and would only be held in place.
void Likenesses::add(const Match& match, bool with_inverse) {
  const auto number = static_cast<Index>(motions_.size());
  const auto& [rows, from, to] = motions_.emplace_back(match.motion);
  if (with_inverse) motions_.push_back({transposed(rows), to, from});
  const auto is_matched = [&](Index v) {
    return std::ranges::binary_search(match.pairs, v, {}, [](const auto& pair) { return pair[0]; });
  };
  for (const auto& [v, other] : match.pairs) {
    bool supported = false;
    work_.around(v, [&](Index h) {
      supported = supported || (work_.has_face(h) && is_matched(work_.to(h)) && is_matched(work_.apex(h)));
    });
    if (!supported) continue;
    links_.resize(work_.vertex_end());
    for (const auto& [own, link] :
         {std::pair(v, Link{number, other}), {other, {with_inverse ? number + 1 : number, v}}}) {
      if (links_[own].empty() || links_[own].back() != link) links_[own].push_back(link);
    }
  }
}

Index Likenesses::image(Index v, Index motion) const {
  const std::vector<Link>& links = links_[v];
  for (auto link = std::ranges::lower_bound(links, motion, {}, &Link::motion);
       link != links.end() && link->motion == motion; ++link) {
    Index other = link->vertex;
    while (heirs_[other] != other) other = heirs_[other] = heirs_[heirs_[other]];
    if (is_near(motions_[motion](work_.point(v)), work_.point(other))) return other;
  }
  return none;
}

Vec3 Likenesses::centred(const Step& step) const {
  if (!has_mirror_ || empty()) return step.point;
  const Index from = image(step.from, 0);
  if (from != step.from && from != step.to && image(step.to, 0) != step.to) return step.point;
  const Vec3 mirrored = motions_[0](step.point);
  const bool is_an_end = step.point == work_.point(step.from) || step.point == work_.point(step.to);
  return is_an_end && is_near(mirrored, step.point) ? step.point : 0.5 * (step.point + mirrored);
}

bool Likenesses::complete(std::vector<Step>& steps) const {
  if (empty()) return true;
  std::set<std::pair<Index, Index>> edges;
  std::map<Index, Vec3> goals;
  std::vector<Step> given = std::exchange(steps, {});
  const auto add_step = [&](const Step& step) {
    for (const Index v : {step.from, step.to}) {
      if (!is_near(goals.emplace(v, step.point).first->second, step.point)) return false;
    }
    if (edges.insert(std::minmax(step.from, step.to)).second) steps.push_back(step);
    return step.from == step.to || work_.find_half(step.from, step.to) != none;
  };
  if (!std::ranges::all_of(given, add_step)) return false;
  for (std::size_t i = 0; i < steps.size();) {
    const Step step = steps[i++];
    for (const Index v : {step.from, step.to}) {
      for (const Link& link : links_[v]) {
        const Index own = image(v, link.motion);
        const Index other = image(v == step.from ? step.to : step.from, link.motion);
        const Vec3 point = motions_[link.motion](step.point);
        if (own == none || (other != none && v != step.from)) continue;
        const bool holds = other != none ? add_step({own, other, point, step.share})
                                         : is_near(point, own == v ? step.point : work_.point(own));
        if (!holds) return false;
      }
    }
  }
  return true;
}

std::vector<Index> Likenesses::twins(Index h) const {
  std::vector<Index> found{h};
  for (std::size_t i = 0; i < found.size() && !empty(); ++i) {
    for (const Link& link : links_[work_.from(found[i])]) {
      const Index a = image(work_.from(found[i]), link.motion);
      const Index b = image(work_.to(found[i]), link.motion);
      const Index twin = a == none || b == none ? none : work_.find_half(a, b);
      if (twin != none && std::ranges::none_of(found, [&](Index old) { return old / 2 == twin / 2; }))
        found.push_back(twin);
    }
  }
  return found;
}

/// Of two that differ, the one with the lowest vertex leads.
bool Likenesses::is_out_of_step(Index h) const {
  if (empty() || work_.is_line(h)) return false;
  const std::array quad{work_.from(h), work_.to(h), work_.apex(h), work_.apex(WorkMesh::opposite(h))};
  return std::ranges::any_of(links_[quad[0]], [&](const Link& link) {
    std::array<Index, 4> other{};
    std::ranges::transform(quad, other.begin(), [&](Index v) { return image(v, link.motion); });
    if (std::ranges::max(other) == none || work_.find_half(other[0], other[1]) != none) return false;
    const Index diagonal = work_.find_half(other[2], other[3]);
    return diagonal != none && (std::ranges::min(other) < std::ranges::min(quad) || work_.is_line(diagonal));
  });
}

bool Likenesses::is_astray(Index h) const {
  if (!may_part(h)) return false;
  const std::array quad{work_.from(h), work_.to(h), work_.apex(h), work_.apex(WorkMesh::opposite(h))};
  return std::ranges::none_of(quad, [&](Index v) { return image(v, 0) == none; });
}

bool Likenesses::has_image(Index v) const {
  return !empty() &&
         std::ranges::any_of(links_[v], [&](const Link& link) { return image(v, link.motion) != none; });
}

bool Likenesses::is_stray(Index v) const {
  if (empty() || has_image(v)) return false;
  int surplus = 0;
  bool is_near_adopted = false;
  work_.around(v, [&](Index h) {
    surplus += has_image(work_.to(h)) ? 1 : -1;
    is_near_adopted = is_near_adopted || adopted_[work_.to(h)];
  });
  return is_near_adopted && surplus >= 0;
}

bool Likenesses::may_part(Index h) const {
  if (empty() || !(adopted_[work_.from(h)] || adopted_[work_.to(h)])) return false;
  const Index a = image(work_.from(h), 0);
  const Index b = image(work_.to(h), 0);
  return a == none || b == none || work_.find_half(a, b) == none;
}

void Likenesses::adopt(Index a, Index b) {
  links_[a] = {{0, b}};
  links_[b] = {{0, a}};
  adopted_[a] = adopted_[b] = true;
}

void Likenesses::merge(Index gone, Index stays) {
  if (empty()) return;
  heirs_[gone] = stays;
  adopted_[stays] = adopted_[stays] || adopted_[gone];
  std::vector<Link>& links = links_[stays];
  links.insert(links.end(), links_[gone].begin(), links_[gone].end());
  links_[gone] = {};
  for (Link& link : links) {
    while (heirs_[link.vertex] != link.vertex) link.vertex = heirs_[link.vertex];
  }
  std::ranges::sort(links, {}, [](const Link& link) { return std::pair(link.motion, link.vertex); });
  links.erase(std::unique(links.begin(), links.end()), links.end());
}

}  // namespace seamline
