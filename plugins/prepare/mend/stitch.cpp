// Closes T-junctions like a zip: from a place where two open sides start along one line, the longer is split
// at the end of the shorter, and the rest of it goes on from there.
#include <utility>

#include "prepare/mend/steps.h"

namespace seamline {
namespace {

/// A vertex on a side is off its line by less than these shares of its distance from the side's ends, and of
/// the height of the side's face, which then cannot turn over.
constexpr double steepest = 0.2;
constexpr double height_share = 0.5;
/// Trying all pairs at a place with more open sides would take too long.
constexpr std::size_t most_ends = 32;

class Zip {
 public:
  Zip(const Soup& soup, std::span<const Index> open, double gap)
      : soup_(soup), mesh_(soup.mesh()), gap_(gap), latest_(soup.place.size(), none) {
    for (const Index side : open) add({side, {tail(soup.triangles, side), head(soup.triangles, side)}});
  }

  std::vector<Split> run() {
    for (std::size_t i = 0; i < due_.size(); ++i) close_at(due_[i]);  // It grows meanwhile.
    return std::move(splits_);
  }

 private:
  /// A part of an open side. End 2s + k is end k of stretch s.
  struct Stretch {
    Index side;
    std::array<Index, 2> vertices;
    bool open = true;
    std::array<Index, 2> earlier{};  ///< The ends at one place form a list.
  };

  void add(Stretch stretch) {
    for (Index k = 0; k < 2; ++k) {
      const Index place = soup_.place[stretch.vertices[k]];
      stretch.earlier[k] = std::exchange(latest_[place], static_cast<Index>(2 * stretches_.size() + k));
      due_.push_back(place);
    }
    stretches_.push_back(stretch);
  }

  Index far_vertex(Index end) const { return stretches_[end / 2].vertices[1 - end % 2]; }

  void close_at(Index place) {
    ends_.clear();
    for (Index* link = &latest_[place]; *link != none && ends_.size() <= most_ends;) {
      Stretch& stretch = stretches_[*link / 2];
      Index& earlier = stretch.earlier[*link % 2];
      if (stretch.open) {
        ends_.push_back(*link);
        link = &earlier;
      } else {
        *link = earlier;
      }
    }
    if (ends_.size() > most_ends) return;
    for (const Index longer : ends_) {
      for (const Index shorter : ends_) {
        if (longer != shorter && stretches_[longer / 2].open && stretches_[shorter / 2].open)
          close(longer, shorter);
      }
    }
  }

  void close(Index longer, Index shorter) {
    const Index side = stretches_[longer / 2].side;
    const Index other = stretches_[shorter / 2].side;
    const Index vertex = far_vertex(shorter);
    const Index far = far_vertex(longer);
    const bool alike = soup_.place[vertex] == soup_.place[far];
    if (!alike && !lies_on(stretches_[longer / 2], mesh_.positions[vertex])) return;
    if (side / 3 == other / 3 || soup_.lie_on_each_other(side, other)) return;
    stretches_[longer / 2].open = stretches_[shorter / 2].open = false;
    if (alike) return;
    const Vec3 along = mesh_.corner(next_side(side)) - mesh_.corner(side);
    splits_.push_back(
        {side, dot(mesh_.positions[vertex] - mesh_.corner(side), along) / dot(along, along), vertex});
    add({side, {vertex, far}});
  }

  bool lies_on(const Stretch& stretch, const Vec3& point) const {
    const Vec3& a = mesh_.positions[stretch.vertices[0]];
    const Vec3& b = mesh_.positions[stretch.vertices[1]];
    const double off = std::sqrt(squared_distance(point, a, b));
    return off <= gap_ && off < steepest * std::min(norm(point - a), norm(point - b)) &&
           off < height_share * 2 * mesh_.area(stretch.side / 3) / mesh_.length(stretch.side);
  }

  const Soup& soup_;
  const Mesh mesh_;
  double gap_;
  std::vector<Stretch> stretches_;
  std::vector<Index> latest_;  ///< Per place: its last end.
  std::vector<Index> due_;
  std::vector<Index> ends_;
  std::vector<Split> splits_;
};

/// A face must not get one place twice, as the tip of a narrow face would from both of its long sides.
void keep_places_apart(const Soup& soup, std::vector<Split>& splits) {
  const auto key = [&](const Split& split) { return std::pair(split.side / 3, soup.place[split.vertex]); };
  std::stable_sort(splits.begin(), splits.end(),
                   [&](const Split& a, const Split& b) { return key(a) < key(b); });
  splits.erase(std::unique(splits.begin(), splits.end(),
                           [&](const Split& a, const Split& b) { return key(a) == key(b); }),
               splits.end());
  std::erase_if(splits, [&](const Split& split) {
    const Index place = soup.place[split.vertex];
    return place == soup.from(split.side) || place == soup.to(split.side) ||
           place == soup.from(previous_side(split.side));
  });
}

}  // namespace

std::vector<Split> find_t_junctions(const Soup& soup, std::span<const Index> open, double gap) {
  if (open.empty()) return {};
  std::vector<Split> splits = Zip(soup, open, gap).run();
  keep_places_apart(soup, splits);
  return splits;
}

}  // namespace seamline
