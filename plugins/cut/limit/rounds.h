// Cut, flatten, measure, and cut again, until the limits hold.
#pragma once

#include <atomic>

#include "cut/limit/editor.h"

namespace seamline::cutting::limit {

/// Marks the seams that must stay, through all splitting of faces.
inline constexpr Key<std::uint8_t> kept_seams{"prepare.kept_seams", On::edges};

struct Layout {
  Surface flat;
  LayoutCheck check;
};

/// May be used from several threads at once, and so must its two functions.
class Rounds {
 public:
  using Flatten = std::function<CallResult(const Surface&)>;

  /// Keeps references to `editor` and `limits`.
  Rounds(const Editor& editor, const Limits& limits, Flatten flatten, std::function<bool()> should_stop)
      : editor_(editor),
        limits_(limits),
        flatten_(std::move(flatten)),
        should_stop_(std::move(should_stop)) {}

  /// The flattenings so far.
  std::size_t count() const { return count_; }

  Surface without_small(const Surface& surface) const;
  /// With the cuts that make disks.
  Layout flattened(const Surface& surface);

  /// Adds cuts, and returns the load from before the first dart. After so many `tries` at remedies, darts
  /// take over, which are quicker and may leave slivers. With a `rival`, it gives up once that is out of
  /// reach. If the strain limit is missed, `found` is the valid layout that came nearest.
  double settle(Layout& found, int tries, const LayoutCheck* rival = nullptr);

 private:
  std::optional<Surface> divided(const Layout& found, bool hollows, Images images) const;
  void divide(Layout& found, bool hollows);
  bool try_relief_cuts(Layout& found, std::vector<Vec3>& banned, int& tries);

  const Editor& editor_;
  const Limits& limits_;
  Flatten flatten_;
  std::function<bool()> should_stop_;
  std::atomic<std::size_t> count_ = 0;
};

}  // namespace seamline::cutting::limit
