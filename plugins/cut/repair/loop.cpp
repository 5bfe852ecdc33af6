#include "cut/repair/loop.h"

#include "common/missed.h"

namespace seamline::cutting {

Guide guide_of(const Context& context, const std::string& mender) {
  const auto flatten = [&context, mender](const Surface& seamed) {
    CallResult flat = context.call(context.text("flattener"), {{"in", seamed}});
    if (!mender.empty()) flat.surface = context.call(mender, {{"in", flat.surface}}).surface;
    if (!std::ranges::equal(flat.surface.triangles(), seamed.triangles()))
      throw std::runtime_error(context.text("flattener") +
                               " returns other faces than it gets, so it cannot guide the cuts");
    return flat;
  };
  const auto should_stop = [&context](double share) {
    context.progress(share);
    return context.out_of_time();
  };
  return {flatten, should_stop};
}

bool RepairLoop::should_stop() const {
  constexpr double half_way = 10;  // The rounds that count as half: their number is not known.
  const auto done = static_cast<double>(rounds());
  return guide_.should_stop(done / (done + half_way));
}

Layout RepairLoop::measured(const Surface& surface) {
  ++rounds_;
  CallResult result = guide_.flatten(surface);
  const Surface& flat = result.surface;
  LayoutCheck check(mesh_of(flat), flat.get(arrays::seam), flat.get(arrays::uv), settings_,
                    seam_prices(flat));
  check.is_doubted = !result.missed.empty();
  return {std::move(result.surface), std::move(check)};
}

std::optional<Layout> RepairLoop::with_cuts(const Layout& layout, std::span<const Index> sides,
                                            Images images) {
  if (sides.empty()) return std::nullopt;
  return flattened(editor_.with_cuts(layout.flat, sides, images));
}

Layout RepairLoop::run(Layout layout, const std::vector<Step>& steps, double most_cost) const {
  std::optional<Layout> better;  // The best of the earlier ones, while it beats `layout`.
  while (rounds() < settings_.most_rounds && !(layout.check.cost >= most_cost)) {
    std::optional<Layout> next;
    for (auto step = steps.begin(); !next && step != steps.end(); ++step) next = (*step)(layout);
    if (!next) break;
    if (!better) better = std::move(layout);
    layout = std::move(*next);
    if (layout.check.passes() || layout.check.rank() < better->check.rank()) better.reset();
  }
  return better ? std::move(*better) : std::move(layout);
}

void RepairLoop::report(const LayoutCheck& check, const Context& context) const {
  context.figure("rounds", static_cast<double>(rounds()));
  const std::string after =
      fmt::format("after {}{}", counted(rounds(), "round"),
                  rounds() >= settings_.most_rounds ? ", which is all that 'rounds' allows"
                  : context.out_of_time()           ? ", when the time ran out"
                                                    : "");
  if (!check.flipped.empty())
    miss_limit(
        context, "flips",
        fmt::format("the flattener still flips {} {}", counted(check.flipped.size(), "triangle"), after));
  if (!check.overlaps.empty()) miss_limit(context, "overlap", "a piece still overlaps itself " + after);
  if (check.oversize_pieces > 0)
    miss_limit(context, "roll",
               fmt::format("the material is still too small for {} {}",
                           counted(check.oversize_pieces, "piece"), after),
               {advice_on_roll});
  if (check.strain > settings_.strain)
    miss_limit(context, "strain",
               fmt::format("max-strain is {}%, but the material is still strained by {}% {}",
                           limit_text(100 * settings_.strain),
                           text_beside(100 * check.strain, 100 * settings_.strain, 4), after),
               advice_on_strain(check.strain));
  if (check.distortion > settings_.distortion)
    miss_limit(context, "strain",
               fmt::format("the pieces keep a distortion of {} {}, and the limit is {}",
                           text_beside(check.distortion, settings_.distortion, 6), after,
                           limit_text(settings_.distortion)),
               advice_on_distortion(check.distortion));
}

}  // namespace seamline::cutting
