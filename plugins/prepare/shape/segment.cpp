// A neck is a border across which the surface is concave, and from which a region stands out. It is worth its
// mean concavity less a price, times the fourth root of the area that it cuts off, and no valley counts for
// two necks. The search is greedy: the neck that is worth the most, with its mirror image, until none is
// worth anything.
#include "prepare/shape/segment.h"

#include <map>
#include <queue>

#include "prepare/shape/necks.h"
#include "prepare/shape/numbering.h"

namespace seamline::shape {
namespace {

/// A part's area over that of the discs in its two longest loops. A collar as high as its radius has 1.
constexpr double least_bulk = 1.1;
/// For the sake of symmetry, a neck may fall so far below its price.
constexpr double twin_slack = 10 * degree;

/// The parts so far.
class Division {
 public:
  explicit Division(const Relief& relief)
      : relief_(relief), part_(relief.shell), faces_(relief.shell_faces) {}

  std::span<const Index> parts() const { return part_; }

  /// Divides the part through which most of a neck runs, if that leaves two with so much bulk.
  bool divide(const Neck& neck, double bulk) {
    const Index part = part_under(neck);
    if (part == none) return false;
    // Crumbs on either side go to the other.
    const auto largest = [&](const auto& test) {
      return Region(relief_, largest_piece(relief_, faces_[part],
                                           [&](Index f) { return part_[f] == part && test(f); }));
    };
    const Region core = largest([&](Index face) { return neck.region.has[face]; });
    Region outer = largest([&](Index face) { return !core.has[face]; });
    Region inner = rest_of(relief_, outer, faces_[part]);
    if (!has_bulk(inner, bulk) || !has_bulk(outer, bulk)) return false;
    for (const Index face : inner.faces) part_[face] = static_cast<Index>(faces_.size());
    faces_[part] = std::move(outer.faces);
    faces_.push_back(std::move(inner.faces));
    return true;
  }

 private:
  Index part_under(const Neck& neck) const {
    std::map<Index, double> through;
    for (const Index side : neck.region.border(relief_)) {
      const Index part = part_[side / 3];
      if (part == part_[relief_.across(side)] && (through[part] += relief_.length[side]) > neck.length / 2)
        return part;
    }
    return none;
  }

  bool has_bulk(const Region& region, double bulk) const {
    std::vector<double> lengths(2);
    for (const Loop& loop : loops_of(relief_, region)) lengths.push_back(length_of(relief_, loop));
    std::sort(lengths.rbegin(), lengths.rend());
    const double discs = (lengths[0] * lengths[0] + lengths[1] * lengths[1]) / (4 * pi);
    return region.area >= std::max(bulk * discs, least_part_share * relief_.total_area);
  }

  const Relief& relief_;
  std::vector<Index> part_;
  std::vector<std::vector<Index>> faces_;
};

/// Whether two necks side by side are worth more, and leave no part of this one: an ear and a horn, say.
bool is_outdone(const Relief& relief, const Neck& neck, std::span<const Neck> all,
                const std::function<double(const Neck&)>& worth) {
  constexpr double most = 0.9,
                   least = 0.22;  // Shares of an area: nearly all, and more than an ear of a head.
  std::vector<std::pair<const Region*, double>> inner;
  const double own = worth(neck), area = neck.region.area;
  for (const Neck& other : all) {
    const Region& region = other.region;
    if (region.area < least * area || region.area > most * area ||
        shared_area(relief, region, neck.region) < most * region.area)
      continue;
    const double gain = worth(other);
    if (gain <= 0) continue;
    for (const auto& [beside, its_gain] : inner) {
      if (gain + its_gain > own && region.area + beside->area > most * area &&
          shared_area(relief, region, *beside) < (1 - most) * std::min(region.area, beside->area))
        return true;
    }
    inner.emplace_back(&region, gain);
  }
  return false;
}

}  // namespace

std::vector<Index> find_segments(const Mesh& mesh, const SegmentOptions& options) {
  const Relief relief(mesh);
  Division division(relief);
  const std::vector<Neck> necks = find_necks(relief);
  std::optional<NeckMirror> mirror;
  if (options.mirror && !necks.empty()) mirror.emplace(relief, *options.mirror);
  const auto margin = [&](const Neck& neck) { return neck.margin(relief, division.parts()); };
  const auto worth = [&](const Neck& neck) { return margin(neck) * std::pow(neck.region.area, 0.25); };
  std::priority_queue<std::pair<double, std::size_t>> queue;
  for (std::size_t i = 0; i < necks.size(); ++i) queue.emplace(worth(necks[i]), i);
  while (!queue.empty() && queue.top().first > 0) {
    const auto [before, i] = queue.top();
    queue.pop();
    if (const double now = worth(necks[i]); now < before) {
      queue.emplace(now, i);
      continue;
    }
    if (is_outdone(relief, necks[i], necks, worth)) continue;
    const std::vector<Neck> twins = mirror ? (*mirror)(necks[i], division.parts())
                                           : std::vector{fitted_in(relief, necks[i], division.parts())};
    if (margin(twins[0]) < -twin_slack || !division.divide(twins[0], least_bulk)) continue;
    if (twins.size() > 1 && margin(twins[1]) > -twin_slack) division.divide(twins[1], 0);
  }
  return numbered(relief, division.parts());
}

}  // namespace seamline::shape
