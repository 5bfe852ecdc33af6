// Cut, flatten, measure, and cut again. A cutter brings its first seams, its settings and a list of steps.
#pragma once

#include <atomic>

#include "cut/repair/check.h"
#include "cut/repair/editor.h"

namespace seamline::cutting {

struct Layout {
  Surface flat;
  LayoutCheck check;
};

/// Returns a layout with other seams, or null if it has nothing to do. It may remember its earlier calls.
using Step = std::function<std::optional<Layout>(const Layout&)>;

/// Both may be called from several threads at once.
struct Guide {
  /// The result has the faces that it was given.
  std::function<CallResult(const Surface&)> flatten;
  /// Is told the share that is done, and returns true when time is out.
  std::function<bool(double)> should_stop = [](double) { return false; };
};

/// Calls the node that the parameter `flattener` names, and then the `mender`, unless that is blank.
Guide guide_of(const Context& context, const std::string& mender = "");

/// May be used from several threads at once.
class RepairLoop {
 public:
  RepairLoop(Editor editor, RepairSettings settings, Guide guide)
      : editor_(std::move(editor)), settings_(std::move(settings)), guide_(std::move(guide)) {}

  const Editor& editor() const { return editor_; }
  const RepairSettings& settings() const { return settings_; }
  /// The flattenings so far, also of layouts that were given up.
  std::size_t rounds() const { return rounds_; }
  /// Steps then do only what a valid layout needs.
  bool should_stop() const;

  /// With its seams as they are.
  Layout measured(const Surface& surface);
  /// With the further cuts that make disks.
  Layout flattened(const Surface& surface) { return measured(editor_.as_disks(surface)); }
  /// Null if there are no `sides` to cut.
  std::optional<Layout> with_cuts(const Layout& layout, std::span<const Index> sides, Images images);

  /// The first step that has something to do makes the next layout, in turn. It ends when none has, when the
  /// rounds are spent, or when a layout costs `most_cost`. Returns the last that passed, or else the best.
  Layout run(Layout layout, const std::vector<Step>& steps, double most_cost = infinity) const;

  /// Gives the figure `rounds`, and names each limit that is missed.
  void report(const LayoutCheck& check, const Context& context) const;

 private:
  Editor editor_;
  RepairSettings settings_;
  Guide guide_;
  std::atomic<std::size_t> rounds_ = 0;
};

}  // namespace seamline::cutting
