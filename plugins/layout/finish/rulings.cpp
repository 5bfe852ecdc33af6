// Each line sows its neighbours, as evenly spaced streamlines do, but the spacing is an angle of the normal.
#include "layout/finish/rulings.h"

#include "layout/finish/ruling_fit.h"

namespace seamline {
namespace {

/// How lines spread over a piece.
struct RulingSettings {
  // Tolerances
  double closing_share =
      0.65;  ///< Where two rows of lines meet, the last gap may be this share of the usual.
  /// A line that would lose more than this share to an earlier one contradicts it. So does one that meets it
  /// at more than this angle, other than at the outline.
  double most_trimmed = 0.4;
  double steepest_meeting = 20 * pi / 180;
  // Budgets
  /// Shares of a line from which its neighbours are looked for. The outer ones find the branches of a piece.
  std::array<double, 5> lookouts{0.5, 0.3, 0.7, 0.1, 0.9};
  std::size_t most_seeds = 40;
  int seed_directions = 12;
  int normal_reach = 4;  ///< A normal is the mean over this many facets to either side.
  int halvings = 7;
};
constexpr RulingSettings spreading;

class Ruler {
 public:
  Ruler(const BentPiece& piece, const std::function<void()>& poll) : piece_(piece), poll_(poll) {}

  /// Draws a first line near `seed` if the surface turns there and has none yet, and then all that follow.
  void spread_from(const Vec2& seed) {
    std::size_t next = lines_.size();
    start_near(seed);
    for (; next < lines_.size(); ++next) {
      poll_();
      const Ruling line = lines_[next];
      for (const double share : spreading.lookouts) {
        for (const double hand : {1.0, -1.0}) {
          const Vec2 way = hand * quarter_turn(line.way());
          const double distance = distance_to_turn(line.at(share), way, ruling_turn, least_rulings_apart);
          if (distance < infinity) add_through(line.at(share) + distance * way, line.way());
        }
      }
    }
  }

  const std::vector<Ruling>& lines() const { return lines_; }

 private:
  struct Neighbour {
    double distance = infinity;
    const Ruling* line = nullptr;
  };

  void start_near(const Vec2& seed) {
    std::pair<double, Vec2> steepest{infinity, {}};
    for (int i = 0; i < spreading.seed_directions; ++i) {
      const Vec2 way = direction(2 * pi * i / spreading.seed_directions);
      steepest = std::min(steepest, {distance_to_turn(seed, way, ruling_turn, 0), way});
    }
    if (steepest.first == infinity) return;
    const auto& [distance, way] = steepest;
    add_through(seed + distance * way, quarter_turn(way));
  }

  Vec3 mean_normal(const Vec2& point, const Vec2& along) const {
    const double reach =
        piece_.room(point, -1.0 * along, piece_.room(point, along, spreading.normal_reach * piece_.facet()));
    Vec3 sum{};
    for (int i = -spreading.normal_reach; i <= spreading.normal_reach; ++i)
      sum += piece_.at(point + i * reach / (spreading.normal_reach + 0.5) * along).normal;
    return sum;
  }

  /// How far along `way`, and at least `least`, the normal has turned by `angle`. Infinite if a border or a
  /// line comes first.
  double distance_to_turn(const Vec2& from, const Vec2& way, double angle, double least) const {
    const double room = std::min(piece_.room(from, way, piece_.diameter()), neighbour(from, way).distance);
    // A line may lie on an edge between two long facets, and belongs to neither.
    const Vec2 aside = std::min(piece_.facet(), piece_.to_border(from)) / 4 * way;
    const Vec3 normal =
        mean_normal(from - aside, quarter_turn(way)) + mean_normal(from + aside, quarter_turn(way));
    const auto has_turned = [&](double distance) {
      return angle_between(mean_normal(from + distance * way, quarter_turn(way)), normal) >= angle;
    };
    const double end = room - least_ruling_gap;
    Vec2 range{least, least};
    while (range[1] < end && !has_turned(range[1])) range = {range[1], range[1] + piece_.facet()};
    if (range[1] >= end) {
      if (range[0] >= end || !has_turned(end)) return infinity;
      range[1] = end;
    }
    for (int i = 0; i < spreading.halvings && range[0] < range[1]; ++i) {
      const double middle = (range[0] + range[1]) / 2;
      range[has_turned(middle) ? 1 : 0] = middle;
    }
    return range[1];
  }

  /// The first line that a ray meets, other than one that it starts on.
  Neighbour neighbour(const Vec2& from, const Vec2& way) const {
    Neighbour first;
    for (const Ruling& line : lines_) {
      const double distance = Segment{line.from, line.to}.distance_along(from, way);
      if (distance < first.distance) first = {distance, &line};
    }
    return first;
  }

  bool is_crowded(const Ruling& line) const {
    for (const double hand : {1.0, -1.0}) {
      const Vec2 way = hand * quarter_turn(line.way());
      double widest = 0;
      for (const double share : spreading.lookouts) {
        const auto [distance, other] = neighbour(line.at(share), way);
        if (other == nullptr || piece_.room(line.at(share), way, distance) < distance) continue;
        if (other->mountain == line.mountain &&
            angle_between(other->normal, line.normal) < spreading.closing_share * ruling_turn)
          return true;
        widest = std::max(widest, distance);
      }
      if (widest > 0 && widest < spreading.closing_share * least_rulings_apart) return true;
    }
    return false;
  }

  /// As much of the way from `pivot` to `end` as keeps clear of all lines.
  Vec2 clear_end(const Vec2& pivot, const Vec2& end) const {
    const auto is_clear = [&](double share) {
      const Segment part{pivot, pivot + share * (end - pivot)};
      return std::all_of(lines_.begin(), lines_.end(), [&](const Ruling& line) {
        return part.distance_to({line.from, line.to}) >= least_ruling_gap;
      });
    };
    if (is_clear(1)) return end;
    Vec2 range{0, 1};
    for (int i = 0; i < spreading.halvings; ++i) {
      const double middle = (range[0] + range[1]) / 2;
      range[is_clear(middle) ? 0 : 1] = middle;
    }
    return pivot + range[0] * (end - pivot);
  }

  bool runs_into_another(const Ruling& line) const {
    const Vec2 margin = std::min(piece_.facet(), norm(line.to - line.from) / 2) * line.way();
    const Segment inner{line.from + margin, line.to - margin};
    return std::any_of(lines_.begin(), lines_.end(), [&](const Ruling& other) {
      return std::abs(dot(line.way(), other.way())) < std::cos(spreading.steepest_meeting) &&
             inner.distance_to({other.from, other.to}) == 0;
    });
  }

  void add_through(const Vec2& pivot, const Vec2& guess) {
    std::optional<Ruling> line = fit_ruling(piece_, pivot, guess);
    if (!line || is_crowded(*line) || runs_into_another(*line)) return;
    const double length = norm(line->to - line->from);
    line->from = clear_end(pivot, line->from);
    line->to = clear_end(pivot, line->to);
    if (norm(line->to - line->from) >= (1 - spreading.most_trimmed) * length) lines_.push_back(*line);
  }

  const BentPiece& piece_;
  const std::function<void()>& poll_;
  std::vector<Ruling> lines_;
};

}  // namespace

std::vector<BendLine> find_rulings(const FlatPieces& flat, std::span<const Index> faces,
                                   std::vector<Segment> borders, const std::function<void()>& poll) {
  const BentPiece piece(flat, faces, std::move(borders));
  if (piece.facet() == 0) return {};
  // Seeds deep within the piece come first: they lead to long lines, whose directions are the surest.
  std::vector<std::pair<double, Vec2>> seeds;
  for (const Vec2& centre : flat.some_centres(faces, spreading.most_seeds))
    seeds.emplace_back(-piece.to_border(centre), centre);
  std::sort(seeds.begin(), seeds.end());
  Ruler ruler(piece, poll);
  for (const auto& [depth, seed] : seeds) {
    poll();
    ruler.spread_from(seed);
  }
  std::vector<BendLine> lines;
  for (const Ruling& line : ruler.lines())
    lines.push_back({flat.piece[faces[0]], {line.from, line.to}, line.mountain ? ruling_turn : -ruling_turn});
  return lines;
}

}  // namespace seamline
