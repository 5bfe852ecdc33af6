// Changes to which patches there are. None moves a vertex.
#pragma once

#include "fit/wrap/shell/target.h"

namespace seamline::wrapping {

/// A patch with less than this share of the area is a small piece, and not worth cutting out.
inline constexpr double smallest_patch = 0.003;

/// Two neighbours, and about how much further from the target they would be as one.
struct Merger {
  std::array<Index, 2> patches;
  double cost;
  bool rounds_crease = false;
};

/// The cheapest first. None takes away a given seam, or the last line of a closed part.
std::vector<Merger> find_mergers(const Shell& shell, const Patches& patches, const Target& target);

void merge(Shell& shell, const Patches& patches, const Merger& merger, const Target& target);

/// Makes the first of `mergers` that leaves no cap. False if there are none.
bool merge_cheapest(Shell& shell, const Patches& patches, std::span<const Merger> mergers,
                    const Target& target);

/// Merges until no patch is too small and there are at most `count`, as far as that can be done.
void merge_down(Shell& shell, const Target& target, std::size_t count);

/// Adds a seam along the cut, from one line of its patch to the next.
void divide(Shell& shell, const Cut& cut);

/// Divides the patches that cover the end of a limb, which would shrink away, and then merges down again.
void divide_caps(Shell& shell, const Target& target, std::size_t count);

/// Gives up the creases that lie within the patch of `face`, and end there. False if it has none.
bool drop_darts(Shell& shell, Index face, const Target& target);

/// Gives each closed part without a line a seam around it, and each cone a slit to its tip.
void open_up(Shell& shell);

}  // namespace seamline::wrapping
