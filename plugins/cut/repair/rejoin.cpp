#include "cut/repair/rejoin.h"

#include <set>

#include "cut/repair/movable.h"

namespace seamline::cutting {
namespace {

/// Later passes seldom save a piece.
constexpr int most_passes = 12;
/// One run may use this much of what is left of the exempt share, so that later ones find some too.
constexpr double fair_part = 0.5;

using Pairs = std::vector<std::array<Vec2, 2>>;

/// The root-mean-square distance within the pairs, after the best rigid motion if they are `apart`.
double gap_of(const Pairs& pairs, bool apart) {
  const auto count = static_cast<double>(pairs.size());
  std::array<Vec2, 2> centres{};
  for (const auto& [a, b] : pairs) centres = {centres[0] + (1 / count) * a, centres[1] + (1 / count) * b};
  double squares = 0;
  Vec2 product{};
  for (auto [a, b] : pairs) {
    a = a - centres[0];
    b = b - centres[apart ? 1 : 0];
    squares += dot(a, a) + dot(b, b);
    product += Vec2{dot(a, b), cross(a, b)};
  }
  return std::sqrt(std::max(0.0, squares - 2 * (apart ? norm(product) : product[0])) / count);
}

/// At most one at each piece, and none that was `tried`. Small pieces choose first, and take their longest.
std::vector<Closing> choose_runs(std::vector<Closing> closings, const LayoutCheck& check,
                                 std::set<Chain>& tried) {
  const auto order = [&](const Closing& closing) {
    const auto share = [&](Index face) { return check.pieces[check.piece_of[face]].share; };
    return std::pair(std::min(share(closing.faces[0]), share(closing.faces[1])), -closing.length);
  };
  std::stable_sort(closings.begin(), closings.end(),
                   [&](const Closing& a, const Closing& b) { return order(a) < order(b); });
  std::vector<bool> taken(check.pieces.size());
  std::vector<Closing> chosen;
  for (Closing& closing : closings) {
    const Index a = check.piece_of[closing.faces[0]];
    const Index b = check.piece_of[closing.faces[1]];
    if (closing.is_dart || taken[a] || taken[b] || !tried.insert(closing.chain).second) continue;
    taken[a] = taken[b] = true;
    chosen.push_back(std::move(closing));
  }
  return chosen;
}

/// From the checks before and after all the runs were closed.
std::vector<Closing> harmless_runs(std::vector<Closing> runs, const LayoutCheck& apart,
                                   const LayoutCheck& joined) {
  std::vector<double> harms(joined.pieces.size());  // The share of the area that joining has overstrained.
  for (Index f = 0; f < joined.blame.size(); ++f)
    harms[joined.piece_of[f]] += joined.blame[f] - apart.blame[f];
  for (const Index f : joined.flipped) harms[joined.piece_of[f]] = infinity;
  for (const Index f : joined.crushed) harms[joined.piece_of[f]] = infinity;
  for (const FacePair& pair : joined.overlaps) harms[joined.piece_of[pair[0]]] = infinity;
  const auto harm = [&](const Closing& run) { return harms[joined.piece_of[run.faces[0]]]; };
  std::stable_sort(runs.begin(), runs.end(),
                   [&](const Closing& a, const Closing& b) { return harm(a) < harm(b); });
  double left = exempt_share - apart.excess();
  std::size_t count = 0;
  while (count < runs.size() && harm(runs[count]) <= fair_part * left) left -= harm(runs[count++]);
  runs.resize(count);
  return runs;
}

std::optional<Layout> with_runs_closed(RepairLoop& loop, const Layout& apart, std::vector<Closing> runs) {
  const auto closed = [&] {
    std::vector<Chain> chains;
    for (const Closing& run : runs) chains.push_back(run.chain);
    return loop.flattened(with_chains(apart.flat, chains, 0));
  };
  try {
    Layout joined = closed();
    const std::size_t all = runs.size();
    runs = harmless_runs(std::move(runs), apart.check, joined.check);
    if (runs.empty()) return std::nullopt;
    return runs.size() == all ? std::move(joined) : closed();
  } catch (const Refused&) {
    return std::nullopt;  // The flattener cannot take one of the joined pieces, so they stay apart.
  }
}

}  // namespace

std::vector<Closing> find_closings(const Seamed& seamed, std::span<const Vec2> uv, const LayoutCheck& check,
                                   double narrowest_neck, std::span<const Index> pinned) {
  const Mesh& mesh = seamed.mesh;
  const MovableSeams movable(seamed, pinned);
  std::vector<Closing> closings;
  for (const Chain& chain : movable.chains()) {
    const Index first = movable.side(chain[0], chain[1]);
    Closing closing{chain, {first / 3, mesh.twin[first] / 3}, length_of(chain, mesh.positions)};
    const PieceCheck& left = check.pieces[check.piece_of[closing.faces[0]]];
    const PieceCheck& right = check.pieces[check.piece_of[closing.faces[1]]];
    closing.is_dart = &left == &right;
    closing.is_small = !closing.is_dart && (left.is_small || right.is_small);
    const bool is_neck =
        closing.length < narrowest_neck * seamed.unit * std::sqrt(std::min(left.share, right.share));
    const bool has_tip = check.is_tip[chain.front()] || check.is_tip[chain.back()];
    if (closing.is_dart ? !has_tip : is_neck && !closing.is_small) continue;
    Pairs pairs;
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const Index side = movable.side(chain[i - 1], chain[i]);
      pairs.push_back({uv[side], uv[next_side(mesh.twin[side])]});
      pairs.push_back({uv[next_side(side)], uv[mesh.twin[side]]});
    }
    closing.misfit = gap_of(pairs, !closing.is_dart) / (closing.length + 1e-300);
    closings.push_back(std::move(closing));
  }
  return closings;
}

Step rejoining(RepairLoop& loop, std::vector<Index> pinned) {
  return [&loop, pinned = std::move(pinned), tried = std::set<Chain>(),
          passes = 0](const Layout& apart) mutable -> std::optional<Layout> {
    const RepairSettings& settings = loop.settings();
    if (!apart.check.passes()) return std::nullopt;
    const std::vector<Closing> closings =
        find_closings(loop.editor().seamed(apart.flat), apart.flat.get(arrays::uv), apart.check,
                      settings.narrowest_neck, pinned);
    while (passes++ < most_passes && loop.rounds() + 2 <= settings.most_rounds && !loop.should_stop()) {
      std::vector<Closing> runs = choose_runs(closings, apart.check, tried);
      if (runs.empty()) break;
      std::optional<Layout> joined = with_runs_closed(loop, apart, std::move(runs));
      if (joined && joined->check.rank() < apart.check.rank()) return joined;
    }
    return std::nullopt;
  };
}

}  // namespace seamline::cutting
