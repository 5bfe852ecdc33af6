// What the nodes that finish share: from a surface to the pipeline and back, and what they tell a builder.
#pragma once

#include "common/adapter.h"
#include "layout/finish/finish.h"

namespace seamline {

/// A short seam without a tab or a number is held and placed by its neighbours, but not if more than this
/// share of the seams' length is like it.
inline constexpr double most_lacking = 0.25;

/// Keeps what other nodes have drawn, or warns that it cannot.
Finish finish_surface(const Surface& in, FinishOptions options, const Context& context);

/// Pieces that must not turn are put back as they were.
Surface with_finish(const Surface& in, const Finish& finish);

/// The share of the seams' length that lacks something, given how much of each does. Pieces count by their
/// area, so that small ones do not decide. Glue lines do not count: a sheet holds by its edge, as round a
/// nail.
double share_lacking(const Surface& surface, const Finish& finish, std::span<const double> lacking);

/// The part of the model whose seams lack the most: "'wheel' (face 12)".
std::string part_lacking(const Surface& surface, const Finish& finish, std::span<const double> lacking);

/// Reports the edges of these sides under `key`, and warns with `message`, which takes their number and
/// place.
void report_edges(const Surface& surface, const std::vector<Index>& sides, const char* key,
                  const char* message, const Context& context, const char* noun);

/// Likewise for the seams that lack a number, and for the places where faces meet without being joined.
void report_unnumbered(const Surface& surface, const Finish& finish, const char* key, const char* message,
                       const Context& context, const char* noun);
void report_unjoined(const Surface& surface, const char* message, const Context& context, const char* noun);

/// Tells of the names, angles and arrows that found no room. `noun` is what a fold is called.
void report_labels(const Finish& finish, const Context& context, const char* noun);

/// "3 pieces, first B".
std::string some_pieces(const std::vector<Index>& pieces);

}  // namespace seamline
