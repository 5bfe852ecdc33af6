#include "layout/finish/ruling_fit.h"

namespace seamline {
namespace {

/// Its lengths are in widths of a facet, and its angles in radians.
struct RulingFitSettings {
  // Tolerances
  double strip_reach = 1.5;
  double least_ruling = 1.5;
  double tip_reach = 3;  ///< A ruling that stops at the tip of a cone does so within this of the outline.
  /// A row is narrowed where the normal turns more across it. Near the tip of a cone, its mean would lean to
  /// the axis.
  double widest_row_turn = 40 * pi / 180;
  /// A line along which the normal turns this far has left the ruling, as one does past the tip of a cone.
  double off_ruling = 25 * pi / 180;
  double most_twist = 7 * pi / 180;  ///< From the mean normal of a ruling to that of any quarter of it.
  /// Across half of a strip. With less it lies on a flat, where its direction and its sign are noise.
  double least_strip_turn = 0.1 * pi / 180;
  double swing_damping = 0.7;  ///< A whole step overshoots on a cone, whose curvature changes along the line.
  double widest_swing = 15 * pi / 180;
  double settled_swing = 0.03 * pi / 180;
  // Budgets
  int strip_rows = 32;
  std::size_t least_rows = 8;
  int pairs_per_row = 3;
  int most_narrowings = 3;
  int most_swings = 10;
};
constexpr RulingFitSettings fitting;

/// One cross-section of a strip.
struct StripRow {
  double along;
  Vec3 normal{};   ///< A unit vector.
  Vec3 turning{};  ///< The normal's derivative across the strip, to the left.
  Vec3 across{};   ///< That of the position.
};

/// To the border, or to where the surface leaves the plane that has this normal.
double run_length(const BentPiece& piece, const Vec2& from, const Vec2& way, const Vec3& normal) {
  const double room = piece.room(from, way, piece.diameter());
  const double step = std::min(piece.facet(), room / fitting.least_rows);
  const auto is_off = [&](double along) {
    return angle_between(piece.at(from + along * way).normal, normal) > fitting.off_ruling;
  };
  for (int i = 1; (i + 2) * step < room; ++i) {  // A single face may be noise.
    if (is_off(i * step) && is_off((i + 1) * step) && is_off((i + 2) * step)) return (i - 1) * step;
  }
  return room;
}

/// Its samples come in pairs on either side of the line, so that the bending cancels in their mean.
std::vector<StripRow> strip_along(const BentPiece& piece, const Ruling& line) {
  const Vec2 left = quarter_turn(line.way());
  const double widest = fitting.strip_reach * piece.facet();
  std::vector<StripRow> rows;
  for (int i = 0; i < fitting.strip_rows; ++i) {
    const double share = (i + 0.5) / fitting.strip_rows;
    const Vec2 centre = line.at(share);
    double reach = piece.room(centre, -1.0 * left, piece.room(centre, left, widest));
    if (reach < widest / fitting.pairs_per_row) continue;
    const auto turn_across = [&] {
      return angle_between(piece.at(centre - reach * left).normal, piece.at(centre + reach * left).normal);
    };
    for (int k = 0; k < fitting.most_narrowings && turn_across() > fitting.widest_row_turn; ++k) reach /= 2;
    // Rows that sampled alike would all miss the same small turn of a line among long facets.
    const double phase = std::fmod(0.5 + i * std::numbers::phi, 1.0);
    StripRow row{share * norm(line.to - line.from)};
    double weight = 0;
    for (int k = 0; k < fitting.pairs_per_row; ++k) {
      const double offset = reach * (k + phase) / fitting.pairs_per_row;
      const BentPiece::Point a = piece.at(centre - offset * left);
      const BentPiece::Point b = piece.at(centre + offset * left);
      row.normal += a.normal + b.normal;
      row.turning += offset * (b.normal - a.normal);
      row.across += offset * (b.position - a.position);
      weight += 2 * offset * offset;
    }
    if (!(norm(row.normal) > 0)) continue;
    rows.push_back({row.along, (1 / norm(row.normal)) * row.normal, (1 / weight) * row.turning,
                    (1 / weight) * row.across});
  }
  return rows;
}

StripRow mean_row(std::span<const StripRow> rows) {
  const double weight = 1.0 / static_cast<double>(rows.size());
  StripRow mean{0};
  for (const StripRow& row : rows) {
    mean.along += weight * row.along;
    mean.normal += weight * row.normal;
    mean.turning += weight * row.turning;
    mean.across += weight * row.across;
  }
  return mean;
}

/// The angle, counter-clockwise, from the strip to the direction in which its normal does not change.
double swing_of(std::span<const StripRow> rows, const StripRow& mean) {
  Vec3 trend{};
  double spread = 0;
  for (const StripRow& row : rows) {
    trend += (row.along - mean.along) * (row.normal - mean.normal);
    spread += (row.along - mean.along) * (row.along - mean.along);
  }
  return std::atan2(-dot(trend, mean.turning), spread * dot(mean.turning, mean.turning));
}

bool is_untwisted(std::span<const StripRow> rows, const Vec3& normal) {
  for (std::size_t quarter = 0; quarter < 4; ++quarter) {
    const auto part = rows.subspan(quarter * rows.size() / 4, rows.size() / 4);
    if (angle_between(mean_row(part).normal, normal) > fitting.most_twist) return false;
  }
  return true;
}

}  // namespace

std::optional<Ruling> fit_ruling(const BentPiece& piece, const Vec2& pivot, const Vec2& guess) {
  Ruling line{.normal = piece.at(pivot).normal};
  std::vector<StripRow> rows;
  double heading = turn({1, 0}, guess);
  for (int step = 0; step < fitting.most_swings; ++step) {
    const Vec2 way = direction(heading);
    line.from = pivot - run_length(piece, pivot, -1.0 * way, line.normal) * way;
    line.to = pivot + run_length(piece, pivot, way, line.normal) * way;
    if (!(norm(line.to - line.from) > fitting.least_ruling * piece.facet())) return std::nullopt;
    rows = strip_along(piece, line);
    if (rows.size() < fitting.least_rows) return std::nullopt;
    const StripRow mean = mean_row(rows);
    line.normal = mean.normal;
    line.mountain = dot(mean.turning, mean.across) > 0;
    const double swing = swing_of(rows, mean);
    if (std::abs(swing) < fitting.settled_swing) break;
    heading += std::clamp(fitting.swing_damping * swing, -fitting.widest_swing, fitting.widest_swing);
  }
  if (norm(mean_row(rows).turning) * fitting.strip_reach * piece.facet() < fitting.least_strip_turn)
    return std::nullopt;
  const double loose = std::max(piece.to_border(line.from), piece.to_border(line.to));
  if (loose > fitting.tip_reach * piece.facet() || !is_untwisted(rows, line.normal)) return std::nullopt;
  return line;
}

}  // namespace seamline
