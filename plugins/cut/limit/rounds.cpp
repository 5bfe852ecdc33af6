#include "cut/limit/rounds.h"

#include "cut/repair/small_pieces.h"

namespace seamline::cutting::limit {
namespace {

constexpr int most_rounds = 60;
/// After so many rounds of dividing, cuts get no more images.
constexpr int symmetric_rounds = 10;
/// A pattern with more slivers cannot be sewn, so further cuts would serve nobody.
constexpr std::ptrdiff_t most_slivers = 100;
/// The overlaps of a layout with more load will change too much to be worth parting yet. Its size will not.
constexpr double highest_load_to_divide = 2.5;
/// Each round of darts that falls short cuts so many times more boldly.
constexpr double impatience = 1.25;

/// Factors on the smallest piece, for one attempt at dividing after another.
constexpr std::array sliver_margins{1.0, 2.0, 4.0};

constexpr int tries_per_round = 3;
/// Remedies are good enough if so much cost of their kind would meet the limit.
constexpr double fair_cost = 4;
/// Of the root of the area.
constexpr double ban_radius = 0.03;

constexpr Key<Index> former_piece{"prepare.former_piece", On::faces};

/// The one that did least for its piece. A new sliver there counts against it.
const ReliefCut& worst_of(const std::vector<ReliefCut>& remedies, const LayoutCheck& before,
                          const Layout& after) {
  const bool more_slivers = after.check.small_pieces() > before.small_pieces();
  std::vector<double> gains(before.pieces.count);
  for (Index f = 0; f < before.blame.size(); ++f) gains[before.pieces.of[f]] += before.blame[f];
  const auto former = after.flat.get(former_piece);
  for (Index f = 0; f < former.size(); ++f)
    gains[former[f]] -=
        after.check.blame[f] + (more_slivers && after.check.is_small[after.check.pieces.of[f]] ? 1 : 0);
  const auto gain = [&](const ReliefCut& remedy) { return gains[before.pieces.of[remedy.sides[0] / 3]]; };
  return *std::min_element(remedies.begin(), remedies.end(),
                           [&](const ReliefCut& a, const ReliefCut& b) { return gain(a) < gain(b); });
}

}  // namespace

Surface Rounds::without_small(const Surface& surface) const {
  return without_small_pieces(surface, surface.get(kept_seams), limits_.smallest_piece);
}

Layout Rounds::flattened(const Surface& surface) {
  CallResult result = flatten_(editor_.as_disks(surface));
  const Surface& flat = result.surface;
  LayoutCheck check(mesh_of(flat), flat.get(arrays::seam), flat.get(arrays::uv), limits_);
  check.is_doubted = !result.missed.empty();
  ++count_;
  return {std::move(result.surface), std::move(check)};
}

/// Null if nothing is to be divided. The cheapest cut often takes off a piece that is only just large enough,
/// and which is too small once the cut is pulled taut. Then it asks for more, unless rounds against a strain
/// limit follow, which close such pieces again.
std::optional<Surface> Rounds::divided(const Layout& found, bool hollows, Images images) const {
  std::optional<Surface> best;
  std::ptrdiff_t fewest = 0;
  for (const double margin : sliver_margins) {
    Limits wary = limits_;
    wary.smallest_piece *= margin;
    const std::vector<Index> sides =
        dividing_cuts(editor_.seamed(found.flat), found.flat.get(arrays::uv), found.check, wary, hollows,
                      editor_.is_symmetric() && images == Images::of_each);
    if (sides.empty()) break;
    Surface cut = editor_.with_cuts(found.flat, sides, images);
    if (!limits_.is_for_sewing || limits_.strain < infinity) return cut;
    const Mesh mesh = mesh_of(cut);
    const std::ptrdiff_t slivers = std::ranges::count(
        find_small_pieces(mesh, label_pieces(mesh.twin, cut.get(arrays::seam)), limits_.smallest_piece),
        true);
    if (!best || slivers < fewest) {
      best = std::move(cut);
      fewest = slivers;
    }
    if (fewest <= found.check.small_pieces()) break;
  }
  return best;
}

/// Until no piece overlaps itself or is too large, and at first for their `hollows` too.
void Rounds::divide(Layout& found, bool hollows) {
  for (int round = 0; round < most_rounds; ++round) {
    const Images images = round == 0                 ? Images::of_half
                          : round < symmetric_rounds ? Images::of_each
                                                     : Images::never;
    const std::optional<Surface> cut = divided(found, hollows && round == 0, images);
    if (!cut) return;
    found = flattened(*cut);
  }
}

/// Takes the first remedies that prove worth their cost, or else the best of a few. Of those that fail, one
/// is banned. Returns whether there were any.
bool Rounds::try_relief_cuts(Layout& found, std::vector<Vec3>& banned, int& tries) {
  const LayoutCheck& before = found.check;
  const Seamed seamed = editor_.seamed(found.flat);
  const auto is_banned = [&](Index vertex) {
    return std::any_of(banned.begin(), banned.end(), [&](const Vec3& point) {
      return norm(point - seamed.mesh.positions[vertex]) < ban_radius * seamed.unit;
    });
  };
  const Surface marked = found.flat.with(former_piece, before.pieces.of);
  std::optional<Layout> best;
  double most_gain = 0;
  for (int attempt = 0; attempt < tries_per_round && tries-- > 0; ++attempt) {
    const std::vector<ReliefCut> remedies = relief_cuts_for(seamed, before, limits_, is_banned);
    if (remedies.empty() && attempt == 0) return false;
    if (remedies.empty()) break;
    std::vector<Index> sides;
    for (const ReliefCut& remedy : remedies)
      sides.insert(sides.end(), remedy.sides.begin(), remedy.sides.end());
    const Surface cut = editor_.with_cuts(marked, sides, Images::of_each);
    Layout next = flattened(before.small_pieces() > 0 ? cut : without_small(cut));
    if (before.is_sound()) divide(next, false);  // Or it would be blamed for cuts that were due anyway.
    const bool is_whole = next.check.small_pieces() <= before.small_pieces();
    const double gain =
        (before.excess() - next.check.excess()) / std::max(next.check.cost - before.cost, 0.01);
    if (is_whole && (next.check.passes() || gain * fair_cost > before.excess() - exempt_share)) {
      best = std::move(next);
      break;
    }
    const Vec3 worst = seamed.mesh.positions[worst_of(remedies, before, next).vertex];
    banned.push_back(worst);
    if (editor_.is_symmetric()) banned.push_back(editor_.symmetry()[1](worst));
    if (is_whole && gain > most_gain) {
      most_gain = gain;
      best = std::move(next);
    }
  }
  if (best) found = {best->flat.without(former_piece), std::move(best->check)};
  return true;
}

double Rounds::settle(Layout& found, int tries, const LayoutCheck* rival) {
  const LayoutCheck& check = found.check;
  const auto is_beaten = [&] { return rival != nullptr && check.cost >= rival->cost; };
  double first_load = check.load;
  bool hollows = limits_.hollow_price > 0 && rival == nullptr;
  double eagerness = 1;
  std::vector<Vec3> banned;
  std::optional<Layout> nearest;
  for (int round = 0; round < (rival != nullptr ? tries_per_round : most_rounds) && !is_beaten(); ++round) {
    if (check.load < highest_load_to_divide || (check.flipped == 0 && !check.oversize.empty()))
      divide(found, std::exchange(hollows, false));
    if (round == 0) first_load = check.load;
    if (check.is_sound() && check.strain > limits_.strain &&
        (!nearest || check.strain < nearest->check.strain))
      nearest = found;
    const bool is_in_vain = should_stop_() || (limits_.is_for_sewing && check.small_pieces() > most_slivers);
    if (is_beaten() || (check.flipped == 0 && (check.load <= 1 || is_in_vain))) break;
    if (tries > 0 && check.strain > limits_.strain && try_relief_cuts(found, banned, tries)) continue;
    const std::vector<Index> sides = relieving_cuts(editor_.seamed(found.flat), check, limits_, eagerness);
    if (sides.empty()) break;
    eagerness *= impatience;
    found = flattened(editor_.with_cuts(found.flat, sides, Images::of_half));
  }
  if (!is_beaten()) divide(found, hollows);
  if (nearest && check.strain > std::max(limits_.strain, nearest->check.strain)) found = std::move(*nearest);
  return first_load;
}

}  // namespace seamline::cutting::limit
