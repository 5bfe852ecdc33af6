// Edits that fold nothing, make nothing cross, stay on the leash, and can be taken back together.
#pragma once

#include "prepare/resample/anchored_mesh.h"
#include "prepare/resample/clearance.h"
#include "prepare/resample/leash.h"

namespace seamline {

/// An edit that returns false has changed nothing.
class Editor {
 public:
  explicit Editor(AnchoredMesh& work) : work_(work), clearance_(work, work.original().mesh()) {}

  const AnchoredMesh& work() const { return work_; }
  Index shell(Index face) const { return clearance_.shell(face); }

  /// Until this is called there is no leash. It ties it to the mesh as it is then.
  void tie_leash(const Walls& walls, double length = 0) {
    if (!leash_) leash_.emplace(work_, walls, length);
  }
  void set_slack(const Slack& slack) { slack_ = slack; }

  bool collapse(Index h, const Place& at);
  bool move(Index v, const Vec3& at);
  bool flip(Index h);
  /// The face that was in the way of the last edit, or `none`.
  Index obstacle() const { return obstacle_; }

  /// Keeps the edits since the last call if `keep`, and otherwise takes them back. Returns `keep`.
  bool finish(bool keep);

 private:
  bool admit(Index h, const Change& change);

  AnchoredMesh& work_;
  Clearance clearance_;
  std::optional<Leash> leash_;
  Slack slack_;
  Index obstacle_ = none;
  std::vector<std::pair<AnchoredMesh::Memo, Leash::Ties>> journal_;
};

}  // namespace seamline
