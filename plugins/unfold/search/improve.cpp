#include "unfold/search/improve.h"

#include <seamline/geometry/plane/polygon.hpp>
#include "layout/sheets/tab_seeds.h"
#include "unfold/search/cuts.h"
#include "unfold/search/frames.h"
#include "unfold/search/prices.h"
#include "unfold/search/settings.h"

namespace seamline {
namespace {

class Annealer {
 public:
  Annealer(const Hinges& hinges, std::vector<std::uint8_t> joined, const std::optional<Paper>& paper,
           const Random& random)
      : hinges_(hinges),
        paper_(paper),
        weights_(paper ? net_search.price.paper : net_search.price.bare),
        unit_(mean_length(hinges)),
        random_(random),
        forest_(hinges, std::move(joined)),
        cuts_(forest_,
              paper ? CutPrices{paper_prices(hinges), narrowest_cut, paper->tabs}
                    : CutPrices{bare_prices(hinges, net_search.price.bare_flat_cut), hinges.tolerance},
              random_),
        gathering_(weights_.gathering * flat_regions(hinges).count / std::sqrt(hinges.area)),
        areas_(hinges.face_count()),
        frames_(areas_.size()),
        preferred_area_(std::min(
            net_search.price.preferred_share * hinges.area,
            paper ? net_search.price.preferred_page_share * paper->room[0] * paper->room[1] : infinity)),
        defects_(hinges.mesh.positions.size(), 2 * pi) {
    for (Index face = 0; face < areas_.size(); ++face) {
      areas_[forest_.piece(face)] += hinges.face_area(face);
      if (paper) frames_[forest_.piece(face)] = fit_into(paper->room, forest_.at(face)).value();
    }
    for (Index side = 0; side < hinges.apex.size(); ++side)
      defects_[tail(hinges.mesh.triangles, side)] -= std::atan2(hinges.apex[side][1], hinges.apex[side][0]);
  }

  Improved run(double budget, const Watch& watch) {
    if (paper_) join_greedily(watch);
    const std::uint64_t start = work();
    const std::uint64_t round = net_search.budget.round * areas_.size();
    Improved best = paper_ ? Improved{{}, {}, {}, infinity} : result();
    for (double done = 0; done < 1 && !watch(done);) {
      temperature_ =
          weights_.first_temperature * std::pow(weights_.last_temperature / weights_.first_temperature, done);
      grows_small_pieces_ = done > net_search.improving.vanishing_share;
      survey();
      for (const std::uint64_t end = work() + round; work() < end;) {
        if (++steps_ % 4096 == 0 && watch(done)) break;
        step();
      }
      done = static_cast<double>(work() - start) / budget;
      if (!paper_) {
        if (Improved next = result(); next.cost < best.cost) best = std::move(next);
      }
    }
    return paper_ ? result() : best;
  }

 private:
  std::uint64_t work() const { return forest_.work() + cuts_.work(); }

  double piece_cost(double area, Index faces) const {
    if (faces == 0) return 0;
    const double lack =
        grows_small_pieces_ ? 3 * std::max(0.0, std::sqrt(preferred_area_) - std::sqrt(std::abs(area))) : 0;
    return weights_.piece + gathering_ * (std::sqrt(std::abs(area)) + lack);
  }

  /// For moving the branch to another piece, or to a new one if that is `none`.
  double change_of_pieces(Index to) const {
    const Index from = forest_.piece(forest_.branch()[0]);
    if (from == to) return 0;
    const auto faces = static_cast<Index>(forest_.branch().size());
    const double area = to != none ? areas_[to] : 0;
    const Index size = to != none ? forest_.size(to) : 0;
    return piece_cost(areas_[from] - branch_area_, forest_.size(from) - faces) -
           piece_cost(areas_[from], forest_.size(from)) + piece_cost(area + branch_area_, size + faces) -
           piece_cost(area, size);
  }

  double squeeze(Index piece, const FlatTriangle& corners) const {
    return weights_.squeeze / unit_ * frames_[piece].excess(corners);
  }

  /// Finds the smallest box of each piece, and returns their area.
  double find_boxes() {
    double area = 0;
    for (Index face = 0; face < areas_.size(); ++face) {
      if (forest_.hinge(face) != none) continue;
      Frame& frame = frames_[forest_.piece(face)];
      points_.clear();
      forest_.release();
      forest_.add_corners(face, points_);
      const std::vector<Vec2> around = hull();
      frame = frame_around(around, smallest_box_axis(around));
      area += 4 * frame.half[0] * frame.half[1];
    }
    return area;
  }

  std::vector<Vec2> hull() {
    forest_.add_work((paper_ ? 3000 : 200) + 10 * points_.size());  // With what is then done to the hull.
    return convex_hull(points_);
  }

  /// Lists the faces near which a move is most likely to help. Without paper, result() has found the boxes.
  void survey() {
    focus_.clear();
    forest_.add_work(4 * areas_.size());
    if (!paper_) {
      for (Index piece = 0; piece < frames_.size(); ++piece) {
        Vec2& half = frames_[piece].half;
        if (forest_.size(piece) > 0 && half[0] * half[1] > 0)
          half = std::min(
                     net_search.price.shrinking,
                     std::sqrt(areas_[piece] / (4 * net_search.price.wanted_coverage * half[0] * half[1]))) *
                 half;
      }
    }
    for (Index face = 0; face < areas_.size(); ++face) {
      const bool small = areas_[forest_.piece(face)] < preferred_area_;
      if (small || (paper_ ? cuts_.is_cramped(3 * face) || cuts_.is_cramped(3 * face + 1) ||
                                 cuts_.is_cramped(3 * face + 2)
                           : squeeze(forest_.piece(face), forest_.at(face)) > 0)) {
        focus_.push_back(face);
      }
    }
  }

  /// Notes what the branch costs where it lies.
  void weigh_branch() {
    branch_area_ = branch_slack_ = 0;
    for (const Index face : forest_.branch()) {
      branch_area_ += hinges_.face_area(face);
      if (!paper_) branch_slack_ += squeeze(forest_.piece(face), forest_.at(face));
    }
    branch_cramp_ = 0;
    for (const Index side : forest_.rim()) {
      if (cuts_.is_cramped(side)) branch_cramp_ += cuts_.cost(side) - cuts_.least_cost(side);
    }
    forest_.add_work(4 * forest_.branch().size());
  }

  /// The most that the cuts can gain if the branch is hinged at `side`.
  double hope_at(Index side) const {
    const auto& triangles = hinges_.mesh.triangles;
    if (std::min(std::abs(defects_[tail(triangles, side)]), std::abs(defects_[head(triangles, side)])) <
        net_search.tolerance.flat_vertex)
      return infinity;
    const Index hinge = forest_.hinge(forest_.branch()[0]);
    return branch_cramp_ + (paper_ ? net_search.improving.hope_elsewhere : 0) + cuts_.least_cost(side) -
           (hinge != none ? cuts_.least_cost(hinge) : 0);
  }

  /// Whether a cut side of the branch runs along another face.
  bool grazes() {
    for (const Index face : forest_.branch()) {
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        if (forest_.is_closed(side, narrowest_cut)) continue;
        const FlatTriangle& own = forest_.at(face);
        const FlatTriangle guard =
            tab_seed(own[side % 3], own[(side + 1) % 3], 0, net_search.tolerance.clearance);
        const auto covers = [&](Index other) { return overlap(guard, forest_.at(other), hinges_.tolerance); };
        if (forest_.any_near(forest_.piece(face), guard, covers)) return true;
      }
    }
    return false;
  }

  /// After the branch has moved from the piece `from`: keeps that if the cuts cost at most `allowance` more.
  bool settle(Index from, double allowance) {
    if (paper_ && grazes()) {
      forest_.undo();
      return false;
    }
    if (!cuts_.follow_branch(cuts_.total() + allowance)) {
      cuts_.undo();
      forest_.undo();
      return false;
    }
    areas_[from] -= branch_area_;
    areas_[forest_.piece(forest_.branch()[0])] += branch_area_;
    return true;
  }

  /// Hinges the branch at `side` if that is valid and costs at most `allowance`. With `refit`, the page may
  /// be turned and moved under the piece.
  bool try_move(Index side, double allowance, bool refit) {
    const Index from = forest_.piece(side / 3);
    const Index to = forest_.piece(forest_.twin(side) / 3);
    allowance += branch_slack_ - change_of_pieces(to);
    const double hope = hope_at(side);
    if (allowance + hope < 0) return false;
    bool off_page = false;
    const auto goes_on = [&](Index face) {
      if (paper_) {
        off_page = off_page || frames_[to].excess(forest_.tried(face)) > 0;
        if (off_page && !refit) return false;
      } else if ((allowance -= squeeze(to, forest_.tried(face))) + hope < 0) {
        return false;
      }
      return !forest_.collides(face, to);
    };
    if (!forest_.try_hinge(side, goes_on)) return false;
    std::optional<Frame> frame = frames_[to];
    if (off_page) {
      points_.clear();
      forest_.add_corners(forest_.twin(side) / 3, points_);
      for (const Index face : forest_.branch())
        points_.insert(points_.end(), forest_.tried(face).begin(), forest_.tried(face).end());
      frame = fit_into(paper_->room, hull());
      if (!frame) return false;
    }
    forest_.attach(side);
    if (!settle(from, allowance)) return false;
    frames_[to] = *frame;
    return true;
  }

  void try_detach(double allowance) {
    const Index from = forest_.piece(forest_.branch()[0]);
    allowance -= change_of_pieces(none);
    if (allowance + branch_cramp_ < cuts_.least_cost(forest_.hinge(forest_.branch()[0]))) return;
    forest_.detach();
    if (settle(from, allowance)) frames_[forest_.piece(forest_.branch()[0])] = frames_[from];
  }

  /// Flat polygons first, then flat regions, then long edges.
  void join_greedily(const Watch& watch) {
    std::vector<std::pair<double, Index>> order;
    for (Index side = 0; side < hinges_.joint.size(); ++side) {
      if (hinges_.joint[side] == Joint::open || forest_.twin(side) < side) continue;
      const double length = hinges_.length[side] * (1 + tie_break(side));
      order.emplace_back(unit_ / (unit_ + length) - static_cast<int>(hinges_.joint[side]), side);
    }
    std::sort(order.begin(), order.end());
    for (auto [weight, side] : order) {
      if (++steps_ % 256 == 0) watch(0);
      const Index own = forest_.piece(side / 3);
      const Index other = forest_.piece(forest_.twin(side) / 3);
      if (own == other) continue;
      if (forest_.size(own) > forest_.size(other)) side = forest_.twin(side);
      forest_.root_at(side / 3);
      forest_.gather(side / 3, infinity);
      weigh_branch();
      try_move(side, hinges_.joint[side] == Joint::polygon ? infinity : 0, true);
    }
  }

  void step() {
    Index face = random_.below(areas_.size());
    if (!focus_.empty() && random_.share() < net_search.improving.focus_share) {
      face = focus_[random_.below(focus_.size())];
      face = forest_.stroll(face, random_.below(net_search.improving.longest_stroll), random_);
    }
    const Index top = forest_.climb(face, random_, net_search.improving.longest_climb,
                                    random_.below(4) == 0 ? Joint::flat : Joint::bent);
    const double most = net_search.improving.usual_branch / random_.share();
    if (!forest_.gather_smaller(top, most)) {
      if (forest_.hinge(top) == none) forest_.root_at(random_.below(areas_.size()));
      return;
    }
    weigh_branch();
    const double allowance = -temperature_ * std::log(random_.share());
    if (paper_ && forest_.hinge(forest_.branch()[0]) != none &&
        random_.share() < net_search.improving.detach_share)
      return try_detach(allowance);
    const bool refit =
        random_.share() < net_search.improving.refit_share * static_cast<double>(forest_.branch().size());
    for (std::size_t i = 0; i < std::min(forest_.rim().size(), net_search.improving.most_tries); ++i) {
      if (try_move(forest_.draw_from_rim(i, random_), allowance, refit)) return;
    }
  }

  Improved result() {
    Improved made{{}, {}, forest_.joined()};
    if (paper_) {
      grows_small_pieces_ = true;
      made.seeds = cuts_.seeds();
      made.cost = cuts_.total();
      for (Index piece = 0; piece < areas_.size(); ++piece)
        made.cost += piece_cost(areas_[piece], forest_.size(piece));
    } else {
      made.cost = weights_.piece * forest_.piece_count() + cuts_.total() +
                  static_cast<double>(areas_.size()) * std::log(find_boxes() / hinges_.area);
    }
    for (Index face = 0; face < areas_.size(); ++face) {
      made.net.piece.push_back(forest_.piece(face));
      for (const Vec2& corner : forest_.at(face))
        made.net.uv.push_back(in_frame(corner, frames_[forest_.piece(face)].axis));
    }
    return made;
  }

  const Hinges& hinges_;
  std::optional<Paper> paper_;
  Annealing weights_;
  double unit_;
  Random random_;
  Forest forest_;
  Cuts cuts_;
  double gathering_;
  std::vector<double> areas_;  ///< Per piece, as are the frames.
  std::vector<Frame> frames_;  ///< The room on the page, or else the box that the piece is pressed into.
  double preferred_area_;
  std::vector<double> defects_;  ///< Per vertex: its angle defect.

  double temperature_ = 0;
  bool grows_small_pieces_ = false;
  std::vector<Index> focus_;
  std::vector<Vec2> points_;
  double branch_area_ = 0;
  double branch_slack_ = 0;
  double branch_cramp_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace

Improved improve(const Hinges& hinges, std::vector<std::uint8_t> joined, const std::optional<Paper>& paper,
                 double work, const Random& random, const Watch& watch) {
  return Annealer(hinges, std::move(joined), paper, random).run(work, watch);
}

}  // namespace seamline
