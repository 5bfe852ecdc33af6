// Each move linearises the distances at all near contacts, and finds the least motion that keeps them while a
// force shrinks the sheet, by projected Gauss-Seidel on the contacts' forces. This is the compaction of Li
// and Milenkovic ("Compaction and separation algorithms for non-convex polygons and their applications",
// 1995) with turning, and with small steps in place of a linear program. An exact test has the last word.
#include "layout/nest/squeeze.h"

namespace seamline {
namespace {

/// No outline moves further at once than this multiple of the distance to keep, or contacts would be missed.
constexpr double stride_share = 1.2;
constexpr double longest_stride = 0.012;
/// Contacts aim this share of a stride beyond the distance to keep, for what linearising misses.
constexpr double spare = 0.02;
constexpr int sweeps_per_move = 16;
/// The sheet's inertia, per outline. Less converges sooner, but lets the sheet bounce.
constexpr double sheet_mass = 0.25;
/// The force on the sheet, in strides per outline. It adapts so that the outlines keep moving.
constexpr double first_force = 0.5;
constexpr double most_force = 4;
/// The force fades over this share of the moves.
constexpr double fading_share = 0.3;
/// Moves without force, until all distances hold.
constexpr int most_releases = 8;
constexpr std::size_t steps_per_tip = 25;

using Side = std::array<Vec2, 2>;

Box<2> box_of(const Side& side) {
  Box<2> box{side[0], side[0]};
  box.add(side[1]);
  return box;
}

Vec2 undone(const NestPlacement& placement, const Vec2& point) {
  return in_frame(point - placement.shift, {placement.axis[0], -placement.axis[1]});
}

Vec2 nearest_on(const Side& side, const Vec2& point) {
  const Vec2 along = side[1] - side[0];
  const double squared = dot(along, along);
  return side[0] + (squared > 0 ? std::clamp(dot(point - side[0], along) / squared, 0.0, 1.0) : 0) * along;
}

bool cross_each_other(const Side& a, const Side& b) {
  return (orient(a[0], a[1], b[0]) < 0) != (orient(a[0], a[1], b[1]) < 0) &&
         (orient(b[0], b[1], a[0]) < 0) != (orient(b[0], b[1], a[1]) < 0);
}

bool encloses(std::span<const Side> sides, const Vec2& point) {
  int winding = 0;
  for (const auto& [from, to] : sides) {
    const bool rises = from[1] < to[1];
    if ((from[1] <= point[1]) != (to[1] <= point[1]) && (orient(from, to, point) > 0) == rises)
      winding += rises ? 1 : -1;
  }
  return winding != 0;
}

}  // namespace

class Squeezer::Press {
 public:
  Press(const Squeezer& owner, const Arrangement& start)
      : owner_(owner),
        bodies_(owner.bodies_),
        wall_(static_cast<Index>(bodies_.size())),
        placements_(start.placements),
        size_(start.size),
        scaled_{owner.goal_.width ? 0.0 : 1.0, 1},
        stride_(std::min(longest_stride, stride_share * distance_at(size_))),
        boxes_(wall_),
        ease_(wall_ + 1),
        forces_(owner.keys_, {none, 0}) {
    for (Index i = 0; i < wall_; ++i)
      ease_[i] = {1, 1, owner.outlines_[i].turns_freely ? 2 / std::pow(bodies_[i].radius, 2) : 0};
  }

  /// `force` is in strides per outline. Returns how far the outlines wanted to go, in strides.
  double move(double force) {
    find_contacts();
    solve(force * stride_ * wall_);
    double longest = 0;
    for (Index i = 0; i < wall_; ++i) {
      const Vec3& motion = motions_[i];
      longest = std::max(longest, norm(Vec2{motion[0], motion[1]}) +
                                      (std::abs(motion[2]) + std::abs(growth_)) * bodies_[i].radius);
    }
    const double share = stride_ / std::max(longest, stride_);
    for (Index i = 0; i < wall_; ++i) {
      auto& [sheet, axis, shift] = placements_[i];
      for (int k = 0; k < 2; ++k) shift[k] += share * (motions_[i][k] + growth_ * scaled_[k] * shift[k]);
      if (motions_[i][2] != 0) axis = in_frame(axis, direction(share * motions_[i][2]));
    }
    size_ *= 1 + share * growth_;
    return longest / stride_;
  }

  /// The present arrangement, if it keeps all promises.
  std::optional<Arrangement> result() {
    Arrangement result = settled(placements_, owner_.outlines_, owner_.goal_);
    if (result.extent[0] > owner_.goal_.width.value_or(infinity)) return {};
    const double distance = distance_at(result.size);
    bool clear = true;
    each_near_pair(distance, [&](Index a, Index b) { clear = clear && is_clear(a, b, distance); });
    return clear ? std::optional(std::move(result)) : std::nullopt;
  }

 private:
  /// How a distance grows with the motions of two bodies and with the sheet.
  struct Contact {
    Index a, b, key;
    Vec3 by_a, by_b;
    double by_growth;
    double lack;
    double stiffness = 0;
    double force = 0;
  };

  double distance_at(double size) const { return owner_.goal_.gap_at(size) + 2 * owner_.tolerance_; }

  /// In both orders.
  template <class Visit>
  void each_near_pair(double reach, const Visit& visit) {
    for (Index a = 0; a < wall_; ++a) {
      boxes_[a] = {};
      for (const Vec2& point : owner_.outlines_[a].hull) boxes_[a].add(placements_[a](point));
      for (Index b = 0; b < a; ++b) {
        if (!boxes_[a].meets(boxes_[b], reach)) continue;
        visit(a, b);
        visit(b, a);
      }
    }
  }

  bool is_clear(Index a, Index b, double distance) const {
    const Body& other = bodies_[b];
    const auto seen = [&](const Vec2& point) { return undone(placements_[b], placements_[a](point)); };
    for (const Side& own : bodies_[a].sides) {
      const Side side{seen(own[0]), seen(own[1])};
      const Box<2> around = box_of(side);
      const auto is_too_near = [&](Index i) {
        const Side& near = other.sides[i];
        return squared_distance(side[0], near[0], near[1]) < distance * distance ||
               cross_each_other(side, near);
      };
      if (other.tree.any([&](const Box<2>& box) { return box.meets(around, distance); }, is_too_near))
        return false;
    }
    return !encloses(other.sides, seen(bodies_[a].sides[0][0]));
  }

  void find_contacts() {
    contacts_.clear();
    const double aim = distance_at(size_) + spare * stride_;
    const double reach = aim + stride_;
    each_near_pair(reach, [&](Index a, Index b) { touch(a, b, aim, reach); });
    for (Index a = 0; a < wall_; ++a) touch_walls(a);
  }

  void touch(Index a, Index b, double aim, double reach) {
    const Body& other = bodies_[b];
    for (Index tip = 0; tip < bodies_[a].tips.size(); ++tip) {
      const Vec2 point = placements_[a](bodies_[a].tips[tip]);
      if (!boxes_[b].meets({point, point}, reach)) continue;
      const Vec2 seen = undone(placements_[b], point);
      double least = reach;
      Vec2 away{};
      other.tree.any(
          [&](const Box<2>& box) {
            return box.meets({seen, seen}, least);
          },
          [&](Index i) {
            const Vec2 own = seen - nearest_on(other.sides[i], seen);
            if (dot(own, own) < least * least) least = norm(away = own);
            return false;
          });
      if (away == Vec2{}) continue;
      const Vec2 normal = (1 / least) * in_frame(away, placements_[b].axis);
      const Vec2 apart = placements_[a].shift - placements_[b].shift;
      contacts_.push_back({a,
                           b,
                           bodies_[a].first_key + tip,
                           {normal[0], normal[1], cross(point - placements_[a].shift, normal)},
                           {-normal[0], -normal[1], -cross(point - placements_[b].shift, normal)},
                           scaled_[0] * normal[0] * apart[0] + normal[1] * apart[1],
                           aim - least});
    }
  }

  void touch_walls(Index a) {
    const Vec2 sheet{owner_.goal_.width.value_or(size_), size_};
    const Vec2& centre = placements_[a].shift;
    auto key = static_cast<Index>(bodies_[a].first_key + bodies_[a].tips.size());
    for (const Vec2& corner : owner_.outlines_[a].hull) {
      const Vec2 point = placements_[a](corner);
      for (int k = 0; k < 2; ++k, ++key) {
        const double wall = point[k] < sheet[k] / 2 ? 0 : sheet[k];
        Vec2 normal{};
        normal[k] = wall == 0 ? 1 : -1;
        const double distance = normal[k] * (point[k] - wall);
        if (distance > stride_) continue;
        contacts_.push_back({a,
                             wall_,
                             key,
                             {normal[0], normal[1], cross(point - centre, normal)},
                             {},
                             scaled_[k] * normal[k] * (centre[k] - wall),
                             (1 - scaled_[k]) * spare * stride_ - distance});
      }
    }
  }

  /// Sets the motions and the growth. Contacts start from their shares of the last move's force.
  void solve(double force) {
    const double sheet_ease = 1 / (sheet_mass * wall_);
    motions_.assign(wall_ + 1, {});
    double growth = -force * sheet_ease;
    const auto push = [&](Contact& contact, double more) {
      contact.force += more;
      for (int k = 0; k < 3; ++k) {
        motions_[contact.a][k] += more * ease_[contact.a][k] * contact.by_a[k];
        motions_[contact.b][k] += more * ease_[contact.b][k] * contact.by_b[k];
      }
      growth += more * sheet_ease * contact.by_growth;
    };
    for (Contact& contact : contacts_) {
      double give = sheet_ease * contact.by_growth * contact.by_growth;
      for (int k = 0; k < 3; ++k) {
        give += ease_[contact.a][k] * contact.by_a[k] * contact.by_a[k] +
                ease_[contact.b][k] * contact.by_b[k] * contact.by_b[k];
      }
      contact.stiffness = 1 / give;
      if (forces_[contact.key].first == contact.b) push(contact, force * forces_[contact.key].second);
    }
    for (int sweep = 0; sweep < (force > 0 ? 1 : 4) * sweeps_per_move; ++sweep) {
      for (Contact& contact : contacts_) {
        const double lack = contact.lack - dot(contact.by_a, motions_[contact.a]) -
                            dot(contact.by_b, motions_[contact.b]) - contact.by_growth * growth;
        if (lack > 0 || contact.force > 0) push(contact, std::max(-contact.force, contact.stiffness * lack));
      }
    }
    growth_ = growth;
    std::fill(forces_.begin(), forces_.end(), std::pair(none, 0.0));
    for (const Contact& contact : contacts_) {
      if (contact.force > 0 && force > 0) forces_[contact.key] = {contact.b, contact.force / force};
    }
  }

  const Squeezer& owner_;
  std::span<const Body> bodies_;
  Index wall_;  ///< A body after the last, which does not move.
  std::vector<NestPlacement> placements_;
  double size_;
  Vec2 scaled_;  ///< 1 along the axes on which the sheet shrinks, and carries the bodies' middles with it.
  double stride_;
  std::vector<Box<2>> boxes_;
  std::vector<Vec3> ease_;     ///< Per body: inverse inertia along x, along y, and of turning.
  std::vector<Vec3> motions_;  ///< Likewise.
  double growth_ = 0;
  std::vector<Contact> contacts_;
  std::vector<std::pair<Index, double>> forces_;  ///< Per key: against which body, and how much.
};

Squeezer::Squeezer(std::span<const Outline> outlines, const Goal& goal, double tolerance)
    : outlines_(outlines),
      goal_(goal),
      tolerance_(tolerance),
      steps_per_move_(outlines.size() * outlines.size() / 8) {
  for (const Outline& outline : outlines) {
    std::vector<Side> sides;
    std::vector<Vec2> tips;
    std::vector<BoxTree<2>::Item> items;
    for (const std::vector<Vec2>& loop : simplified(outline.loops, tolerance)) {
      for (std::size_t i = 0, n = loop.size(); i < n; ++i) {
        const Side side{loop[i], loop[(i + 1) % n]};
        items.push_back({box_of(side), static_cast<Index>(sides.size())});
        sides.push_back(side);
        if (orient(loop[(i + n - 1) % n], side[0], side[1]) >= 0) tips.push_back(loop[i]);
      }
    }
    double radius = tolerance;
    for (const Vec2& point : outline.hull) radius = std::max(radius, norm(point));
    const Index first_key = keys_;
    keys_ += static_cast<Index>(tips.size() + 2 * outline.hull.size());
    steps_per_move_ += steps_per_tip * tips.size() + 2 * outline.hull.size();
    bodies_.push_back({std::move(sides), std::move(tips), BoxTree<2>(std::move(items)), radius, first_key});
  }
}

Arrangement Squeezer::squeezed(const Arrangement& start, int moves) const {
  Press press(*this, start);
  double force = first_force;
  for (int left = moves; left > 0; --left) {
    const double fade = std::min(1.0, left / (fading_share * moves));
    const double strides = press.move(fade * fade * force);
    if (fade == 1) force = std::min(most_force, force / std::clamp(strides, 0.7, 1.5));
  }
  for (int i = 0; i < most_releases; ++i) {
    press.move(0);
    if (const std::optional<Arrangement> result = press.result())
      return result->size < start.size ? *result : start;
  }
  return start;
}

}  // namespace seamline
