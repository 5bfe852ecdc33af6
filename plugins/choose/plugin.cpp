#include "choose/ranking.h"
#include "common/adapter.h"
#include "common/missed.h"
#include "common/prices.h"

namespace seamline {
namespace {

struct Request {
  explicit Request(const Context& context)
      : by(measure_kind(trimmed(context.text("by")))),
        limits(parse_limits(context.text("at-most"), true)),
        wishes(parse_limits(context.text("prefer-at-most"), true)) {
    for (const Limit& limit : parse_limits(context.text("at-least"), false)) limits.push_back(limit);
    for (const Limit& wish : parse_limits(context.text("prefer-at-least"), false)) wishes.push_back(wish);
    for (const std::vector<Limit>& list : {limits, wishes}) {
      for (const Limit& limit : list) {
        if (std::find(names.begin(), names.end(), limit.measure) == names.end())
          names.push_back(limit.measure);
      }
    }
  }

  MeasureKind by;
  std::vector<Limit> limits;
  std::vector<Limit> wishes;
  std::vector<std::string> names{std::string(by.name)};  ///< The measures that count.
};

Measures measures_of(const Surface& layout, const Surface& original, const Request& request) {
  const bool placed = !layout.get(arrays::sheet).empty();
  for (const std::string& name : request.names) {
    const Needs needs = measure_kind(name).needs;
    if (needs == Needs::places && !placed)
      throw std::runtime_error(name + " needs layouts that have been through layout.pack or layout.nest");
    if (needs == Needs::original && !original) throw std::runtime_error(name + " needs the input 'against'");
  }
  const Mesh mesh = mesh_of(layout);
  const auto uv = layout.get(arrays::uv);
  const auto seam = layout.get(arrays::seam);
  Measures measures = placed ? measure_layout(mesh, uv, seam)
                             : measure_layout(mesh, spread_out(uv, layout.get(arrays::piece)), seam);
  if (!placed)
    std::erase_if(measures,
                  [](const auto& entry) { return measure_kind(entry.first).needs == Needs::places; });
  if (original) measures.merge(measure_distance(mesh, mesh_of(original)));
  return measures;
}

/// What a length of its seams counts as, on average.
double mean_price(const Surface& layout) {
  const Mesh mesh = mesh_of(layout);
  const std::vector<double> prices = seam_prices(layout);
  const auto seam = layout.get(arrays::seam);
  Vec2 sums{};
  for (Index side = 0; side < seam.size() && !prices.empty(); ++side) {
    if (seam[side] != 0) sums += mesh.length(side) * Vec2{price_along(mesh, prices, side), 1};
  }
  return sums[1] > 0 ? sums[0] / sums[1] : 1;
}

/// Says what keeps the chosen layout from being valid and within the limits.
void report_misses(const Measures& measures, std::size_t best, const Request& request,
                   const Context& context) {
  const auto miss = [&](const std::string& subject, const std::string& what,
                        const std::vector<std::string>& advice = {}) {
    miss_limit(context, subject, fmt::format("{}, and input {} comes nearest", what, best + 1), advice);
  };
  for (const auto& [subject, measure] : {std::pair{"flips", "flipped"}, {"overlap", "overlapping"}}) {
    if (measures.at(measure) > 0)
      miss(subject, fmt::format("there are {:.0f} {} faces", measures.at(measure), measure));
  }
  for (const Limit& limit : request.limits) {
    if (limit.excess(measures) == 0) continue;
    const std::string& name = limit.measure;
    const double value = measures.at(name);
    const auto beyond = [&](const char* words, const char* unit) {
      return fmt::format("{} {}{} ({}), where at {} {}{} will do", words, text_beside(value, limit.bound, 4),
                         unit, name, limit.upper ? "most" : "least", limit_text(limit.bound), unit);
    };
    if (limit.upper && name == "strain_p99_pct")
      miss("strain", beyond("the material is strained by", "%"), advice_on_strain(value / 100));
    else if (limit.upper && name == "distortion")
      miss("strain", beyond("the distortion is", ""), advice_on_distortion(value));
    else if (limit.upper && name == "defect_max")
      miss("strain", beyond("a piece keeps an angle defect of", ""), {stiff_advice});
    else if (limit.upper && name == "hausdorff_pct")
      miss("error", beyond("the result strays by", "%"), advice_on_error(value / 100));
    else if (limit.upper && name == "pieces")
      miss("pieces", beyond("the count is", ""), {fmt::format("--patches {:g} would allow that", value)});
    else
      miss(name, beyond("a measure is", ""));
  }
}

void report_table(std::span<const Measures> table, std::size_t best, const Request& request,
                  const Context& context) {
  std::vector<std::string> rows;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const Measures& measures = table[i];
    std::vector<std::string> cells;
    for (const auto& [name, value] : measures)
      cells.push_back(
          fmt::format(R"("{}": {})", name, std::isfinite(value) ? fmt::format("{}", value) : "null"));
    const bool within = std::all_of(request.limits.begin(), request.limits.end(),
                                    [&](const Limit& limit) { return limit.excess(measures) == 0; });
    rows.push_back(
        fmt::format(R"({{"input": {}, "chosen": {}, "valid": {}, "within_limits": {}, "measures": {{{}}}}})",
                    i + 1, i == best, faults_of(measures) == 0, within, join(cells, ",")));
    std::vector<std::string> words;
    for (const std::string& name : request.names)
      words.push_back(fmt::format("{} {:.4g}", name, measures.at(name)));
    context.note(fmt::format("input {}: {}{}{}", i + 1, join(words, ", "),
                             faults_of(measures) > 0 ? "; not valid"
                             : within                ? ""
                                                     : "; beyond the limits",
                             i == best ? "; chosen" : ""));
  }
  context.figure("seamline.chosen", static_cast<double>(best + 1));  // The host sets the others aside.
  context.detail("comparison", "[" + join(rows, ",") + "]");
}

class ChooseBest : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Passes on the best of several layouts, by a measure and within limits.\nValid layouts go first. If "
        "none is within the limits, it takes the one that misses them least, with status 4. What the other "
        "branches have missed or warned of does not count.");
    d.input("in", Stage::flat, "The layouts. Of equals, the first wins.", SL_PORT_MANY);
    d.input("against", Stage::mesh, "The original, for area_ratio, hausdorff_pct and rms_pct.",
            SL_PORT_OPTIONAL);
    d.text("by", "seam_length", "The measure that decides, by its name in the report.");
    d.text("at-most", Declaration::optional,
           "Upper limits, such as 'strain_p99_pct:10% pieces:24'. A measure in percent takes a share.");
    d.text("at-least", Declaration::optional, "Lower limits, such as 'smallest_piece_pct:0.3%'.");
    d.text("prefer-at-most", Declaration::optional,
           "Upper limits that are only wishes. A layout that meets more of them goes first.");
    d.text("prefer-at-least", Declaration::optional, "Lower limits that are only wishes, likewise.");
    d.output(Stage::same);
  }

  void check(const Context& context) const override { static_cast<void>(Request(context)); }

  Surface run(const Context& context) const override {
    const Request request(context);
    const std::vector<Surface> layouts = context.inputs();
    std::vector<Measures> table;
    for (const Surface& layout : layouts) {
      context.progress(static_cast<double>(table.size()) / static_cast<double>(layouts.size()));
      table.push_back(measures_of(layout, context.input("against"), request));
    }
    std::vector<double> prices;
    for (const Surface& layout : layouts) prices.push_back(mean_price(layout));
    const std::size_t best = best_of(table, request.by, request.limits, request.wishes, prices);
    report_table(table, best, request, context);
    report_misses(table[best], best, request, context);
    return layouts[best];
  }
};

SEAMLINE_NODE(ChooseBest, "choose.best");

}  // namespace
}  // namespace seamline
