#include "choose/ranking.h"

#include <fmt/format.h>

#include "base/words.h"

namespace seamline {
namespace {

constexpr std::array<MeasureKind, 22> kinds{{{"faces"},
                                             {"pieces"},
                                             {"smallest_piece_pct", Better::higher},
                                             {"flipped"},
                                             {"overlapping"},
                                             {"scale", Better::nearer_one},
                                             {"angle_error"},
                                             {"distortion"},
                                             {"strain_mean_pct"},
                                             {"strain_p99_pct"},
                                             {"strain_max_pct"},
                                             {"seam_length"},
                                             {"seam_mismatch_pct"},
                                             {"outline_turns"},
                                             {"coverage_pct", Better::higher, Needs::places},
                                             {"square_coverage_pct", Better::higher, Needs::places},
                                             {"in_unit_square", Better::higher, Needs::places},
                                             {"defect_max"},
                                             {"creased_pct"},
                                             {"area_ratio", Better::nearer_one, Needs::original},
                                             {"hausdorff_pct", Better::lower, Needs::original},
                                             {"rms_pct", Better::lower, Needs::original}}};

/// Rounding may put a measure this far beyond a limit that it meets exactly.
constexpr double rounding = 1e-9;

double parse_bound(const std::string& measure, std::string_view value) {
  const bool is_share = measure.ends_with("_pct");
  const bool percent = is_share && value.ends_with('%');
  const std::optional<double> number = parse_number(value.substr(0, value.size() - (percent ? 1 : 0)));
  if (!number || *number < 0) {
    throw std::runtime_error(fmt::format("the limit {} of {} is not {}", in_quotes(value), measure,
                                         is_share ? "a share such as 10%" : "a number of 0 or more"));
  }
  if (!is_share || percent) return *number;
  if (*number < 1) return 100 * *number;
  throw std::runtime_error(
      fmt::format("the limit {} of {} is ambiguous; did you mean '{}%'?", in_quotes(value), measure, value));
}

}  // namespace

const MeasureKind& measure_kind(std::string_view name) {
  std::vector<std::string> names;
  for (const MeasureKind& kind : kinds) {
    if (kind.name == name) return kind;
    names.emplace_back(kind.name);
  }
  throw std::runtime_error(
      fmt::format("there is no measure {}{}", in_quotes(name), suggest(name, names, "the measures are")));
}

double Limit::excess(const Measures& measures) const {
  const double beyond = (upper ? 1 : -1) * (measures.at(measure) - bound) / (bound > 0 ? bound : 1);
  return beyond > rounding ? beyond : 0;
}

std::vector<Limit> parse_limits(std::string_view text, bool upper) {
  std::vector<std::pair<std::string, std::string>> pairs;
  for (const std::string& word : split(text)) {
    if (const std::size_t colon = word.find(':'); colon != std::string::npos) {
      pairs.emplace_back(word.substr(0, colon), word.substr(colon + 1));
    } else if (!pairs.empty() && (word == "%" || pairs.back().second.empty())) {
      pairs.back().second += word;
    } else {
      throw std::runtime_error(
          fmt::format("{} is not a limit of the form MEASURE:VALUE, such as pieces:24", in_quotes(word)));
    }
  }
  std::vector<Limit> limits;
  for (const auto& [measure, value] : pairs) {
    measure_kind(measure);
    if (!value.empty()) limits.push_back({measure, parse_bound(measure, value), upper});
  }
  return limits;
}

// In rows that fill about a square, because the measures' tolerances go by the layout's diagonal.
std::vector<Vec2> spread_out(std::span<const Vec2> uv, std::span<const Index> piece) {
  std::vector<Box<2>> boxes(1 + *std::max_element(piece.begin(), piece.end()));
  for (std::size_t corner = 0; corner < uv.size(); ++corner) boxes[piece[corner / 3]].add(uv[corner]);
  double area = 0;
  for (const Box<2>& box : boxes) area += dot(box.size(), box.size()) / 2;
  const double gap = std::sqrt(area / static_cast<double>(boxes.size())) / 10;
  std::vector<Vec2> shifts;
  Vec2 at{};
  double top = 0;
  for (const Box<2>& box : boxes) {
    if (at[0] * at[0] > area) at = {0, top + gap};
    shifts.push_back(at - box.low);
    at[0] += box.size()[0] + gap;
    top = std::max(top, at[1] + box.size()[1]);
  }
  std::vector<Vec2> spread(uv.size());
  for (std::size_t corner = 0; corner < uv.size(); ++corner)
    spread[corner] = uv[corner] + shifts[piece[corner / 3]];
  return spread;
}

std::size_t best_of(std::span<const Measures> layouts, const MeasureKind& by, std::span<const Limit> limits,
                    std::span<const Limit> wishes, std::span<const double> prices) {
  constexpr double far_dearer = 2;  // Less may be a seam that only grazes a painted place.
  std::vector<Vec<5>> ranks;
  for (const Measures& measures : layouts) {
    double excess = 0;
    for (const Limit& limit : limits) excess += limit.excess(measures);
    const double value = measures.at(std::string(by.name));
    double unmet = 0;
    for (const Limit& wish : wishes) unmet += wish.excess(measures) > 0 ? 1 : 0;
    const bool is_dear = !prices.empty() && prices[ranks.size()] > far_dearer * std::ranges::min(prices);
    ranks.push_back({faults_of(measures), excess, is_dear ? 1.0 : 0.0, unmet,
                     by.better == Better::lower    ? value
                     : by.better == Better::higher ? -value
                                                   : std::abs(value - 1)});
  }
  return std::min_element(ranks.begin(), ranks.end()) - ranks.begin();
}

}  // namespace seamline
