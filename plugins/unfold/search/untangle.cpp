#include "unfold/search/untangle.h"

#include "unfold/search/settings.h"

namespace seamline {

Untangler::Untangler(const Hinges& hinges, std::vector<std::uint8_t> joined, const Random& random)
    : forest_(hinges, std::move(joined)),
      random_(random),
      lies_on_(hinges.face_count()),
      weight_(lies_on_.size(), 1),
      row_(lies_on_.size(), none) {
  for (Index face = 0; face < lies_on_.size(); ++face) {
    forest_.any_near(forest_.piece(face), forest_.at(face), [&](Index other) {
      if (other < face && overlap(forest_.at(face), forest_.at(other), hinges.tolerance)) link(face, other);
      return false;
    });
  }
}

void Untangler::update_trouble(Index face) {
  if (lies_on_[face].empty() == (row_[face] == none)) return;
  if (row_[face] == none) {
    row_[face] = static_cast<Index>(troubled_.size());
    troubled_.push_back(face);
    return;
  }
  troubled_[row_[face]] = troubled_.back();
  row_[troubled_.back()] = row_[face];
  troubled_.pop_back();
  row_[face] = none;
}

void Untangler::link(Index a, Index b) {
  lies_on_[a].push_back(b);
  lies_on_[b].push_back(a);
  update_trouble(a);
  update_trouble(b);
  ++overlaps_;
}

double Untangler::tangle() const {
  double sum = 0;
  for (const Index face : forest_.branch()) {
    for (const Index other : lies_on_[face]) {
      if (!forest_.in_branch(other)) sum += (weight_[face] + weight_[other]) / 2;
    }
  }
  return sum;
}

void Untangler::forget_tangle() {
  for (const Index face : forest_.branch()) {
    overlaps_ -= std::erase_if(lies_on_[face], [&](Index other) {
      if (forest_.in_branch(other)) return false;
      std::erase(lies_on_[other], face);
      update_trouble(other);
      return true;
    });
    update_trouble(face);
  }
}

void Untangler::step(Joint loosest) {
  Index face = troubled_[random_.below(troubled_.size())];
  weight_[face] += net_search.untangling.weight_step;
  if (random_.share() < net_search.untangling.aside_share)
    face = forest_.stroll(face, 1 + random_.below(4), random_);
  const Index top =
      forest_.climb(face, random_, net_search.untangling.longest_climb * std::sqrt(lies_on_.size()), loosest);
  if (forest_.hinge(top) == none) return forest_.root_at(random_.below(lies_on_.size()));
  if (!forest_.gather_smaller(top, net_search.untangling.usual_branch / random_.share())) return;

  const double before = tangle();
  const std::size_t size = forest_.branch().size();
  if (size > net_search.untangling.idle_branch &&
      before < net_search.untangling.usual_tangle * static_cast<double>(size) * random_.share())
    return;
  const Index piece = forest_.piece(top);
  const double tolerance = forest_.hinges().tolerance;
  double least = before - net_search.untangling.temperature * std::log(random_.share());
  Index best = none;
  for (std::size_t i = 0; i < std::min(forest_.rim().size(), net_search.untangling.most_tries) && least > 0;
       ++i) {
    const Index side = forest_.draw_from_rim(i, random_);
    double cost = 0;
    const auto goes_on = [&](Index moved) {
      return !forest_.any_near(piece, forest_.tried(moved), [&](Index other) {
        if (overlap(forest_.tried(moved), forest_.at(other), tolerance))
          cost += (weight_[moved] + weight_[other]) / 2;
        return cost >= least;
      });
    };
    if (!forest_.try_hinge(side, goes_on)) continue;
    best = side;
    least = cost;
  }
  if (best == none) return;
  forget_tangle();
  forest_.attach(best);
  if (least == 0) return;
  for (const Index moved : forest_.branch()) {
    forest_.any_near(piece, forest_.at(moved), [&](Index other) {
      if (overlap(forest_.at(moved), forest_.at(other), tolerance)) link(moved, other);
      return false;
    });
  }
}

void Untangler::run(std::uint64_t work, Joint loosest) {
  for (const std::uint64_t end = forest_.work() + work; overlaps_ > 0 && forest_.work() < end;) step(loosest);
}

void Untangler::split_off(Index face) {
  const Index other = lies_on_[face].back();
  Index best = none;
  double most = 0;
  for (const Index start : {face, other}) {
    Index top = forest_.climb(start, 0, Joint::flat);
    for (unsigned steps = 1;
         forest_.hinge(top) != none && forest_.gather(top, net_search.untangling.largest_split); steps *= 2) {
      if (const double solved = tangle(); solved > 0 && solved >= most) {
        best = top;
        most = solved;
      }
      top = forest_.climb(top, steps, Joint::flat);
    }
  }
  if (best == none) {  // Then every hinge above `face` lies between the two.
    forest_.root_at(other);
    best = forest_.climb(face, 0, Joint::flat);
    if (best == other) best = face;
  }
  forest_.gather_smaller(best, infinity);
  forget_tangle();
  forest_.detach();
}

void Untangler::split(const std::function<void()>& tick) {
  std::fill(weight_.begin(), weight_.end(), 1);
  for (; overlaps_ > 0; tick()) split_off(troubled_[random_.below(troubled_.size())]);
}

}  // namespace seamline
