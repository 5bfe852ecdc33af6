// From one net without overlaps to a better one.
#pragma once

#include <optional>

#include <seamline/geometry/base/random.hpp>
#include "unfold/net/hinges.h"

namespace seamline {

struct Paper {
  Vec2 room{};      ///< That each piece must fit in, without its tabs.
  double tabs = 0;  ///< Their depth, or 0.
};

struct Improved {
  Unfolding net;                     ///< On paper, each piece fits the room as it lies.
  std::vector<std::uint8_t> seeds;   ///< As tab_rooms() takes them.
  std::vector<std::uint8_t> joined;  ///< Per side: the hinges.
  double cost = 0;                   ///< Only for comparing results on one mesh.
};

/// Anneals among the nets without overlaps, for about this much of Forest::work(): few pieces, no small ones
/// and short cuts. On `paper` it also keeps each piece within the room and makes room for tabs; nothing may
/// then be `joined` yet. Without, it presses each piece into a small box.
Improved improve(const Hinges& hinges, std::vector<std::uint8_t> joined, const std::optional<Paper>& paper,
                 double work, const Random& random, const Watch& watch);

}  // namespace seamline
