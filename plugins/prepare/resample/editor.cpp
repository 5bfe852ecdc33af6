#include "prepare/resample/editor.h"

namespace seamline {

bool Editor::admit(Index h, const Change& change) {
  std::optional<Leash::Ties> ties =
      leash_ && slack_.factor < infinity ? leash_->after(change, slack_) : Leash::Ties();
  if (!ties) return false;
  obstacle_ = clearance_.obstacle(change, slack_.factor);
  if (obstacle_ != none) return false;
  clearance_.record(change);
  if (leash_) leash_->exchange(*ties);
  journal_.emplace_back(work_.remember(h), std::move(*ties));
  return true;
}

bool Editor::collapse(Index h, const Place& at) {
  obstacle_ = none;
  if (!work_.keeps_topology(h) || work_.effect_of_collapse(h, at.point).folds ||
      !admit(h, change_of_collapse(work_, h, at.point))) {
    return false;
  }
  work_.collapse_to(h, at);
  return true;
}

bool Editor::move(Index v, const Vec3& at) {
  if (work_.effect_of_move(v, at).folds || !admit(work_.first_out(v), change_of_move(work_, v, at)))
    return false;
  work_.move(v, at);
  return true;
}

bool Editor::flip(Index h) {
  const auto effect = work_.effect_of_flip(h);
  if (!effect || effect->folds || !admit(h, change_of_flip(work_, h))) return false;
  work_.flip(h);
  return true;
}

bool Editor::finish(bool keep) {
  for (; !keep && !journal_.empty(); journal_.pop_back()) {
    work_.restore(journal_.back().first);
    if (leash_) leash_->exchange(journal_.back().second);
  }
  journal_.clear();
  clearance_.refresh();
  return keep;
}

}  // namespace seamline
