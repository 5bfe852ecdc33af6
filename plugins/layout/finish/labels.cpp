#include "layout/finish/labels.h"

#include <fmt/format.h>

namespace seamline {
namespace {

/// Its lengths are millimetres.
struct LabelSettings {
  // Tolerances
  double least_margin = 0.15;  ///< More than half of a line's width.
  double inset = 0.35;         ///< From a line to the smallest label beside it.
  double inset_share = 0.4;  ///< A label that grows keeps further from its line, by this share of its growth.
  double deepest_number = 7;  ///< A number shrinks before it goes further from its seam.
  double clear_name = 3.5;    ///< A name lies across folds before it gets smaller.
  double name_share = 0.25;   ///< A name's height is at most this share of its piece's length.
  double shortest_leader = 0.6;
  double longest_leader = 20;
  double arrow_share = 0.55;  ///< The grain arrow's length, as a share of its piece's.
  double shortest_arrow = 4;
  double longest_head = 6;
  // Prices
  double pull_to_middle = 0.01;  ///< Decides among the equally deep points of a strip.
  // Budgets
  /// The places tried along a line, as shares of the way from its middle to where the label would overhang.
  std::array<double, 13> shifts{0,    0.12,  -0.12, 0.25,  -0.25, 0.4,  -0.4,
                                0.56, -0.56, 0.72,  -0.72, 0.88,  -0.88};
  std::array<double, 4> depths{0, 0.5, 1.3, 2.6};  ///< How much further from its line, in heights.
  double shrinking = 0.87;                         ///< From one size that is tried to the next.
  int spots_across = 25;                           ///< Along each side of a piece's box.
  int leader_ways = 8;                             ///< Directions in a quarter turn.
  int label_turns = 8;                             ///< Directions in a half turn, at the end of a leader.
  double leader_growth = 1.25;
  std::size_t rounds = 8;
  std::size_t most_retries = 50;  ///< A number without a place has searched long, so many allow fewer rounds.
};
constexpr LabelSettings labelling;

bool is_ink(Role role) { return !is_fold(role) && !is_border(role) && role != Role::tab; }

/// Calls fits_at(distance from the line's start) until that holds. A label overhangs its line only from the
/// middle, so that it cannot be taken for that of the next.
bool slide(const Label& label, double length, const std::function<bool(double)>& fits_at) {
  const double play = std::max(0.0, length - label.width()) / 2;
  return std::ranges::any_of(std::span(labelling.shifts).first(play > 0 ? labelling.shifts.size() : 1),
                             [&](double shift) { return fits_at(length / 2 + shift * play); });
}

}  // namespace

std::string number_text(std::size_t number, Index piece, Index partner) {
  const std::string digits = std::to_string(number);
  const bool turns = digits.find_first_of("23457") == std::string::npos;
  if (partner != piece) {  // Upside down, an L is a 7.
    const std::string name = piece_name(partner);
    return digits + name + (turns && name == "L" ? "." : "");
  }
  std::string turned(digits.rbegin(), digits.rend());
  for (char& digit : turned) digit = digit == '6' ? '9' : digit == '9' ? '6' : digit;
  return turns && turned[0] != '0' && turned != digits ? digits + "." : digits;
}

Labeller::Labeller(const Borders& borders, const LabelStyle& style, Drawing& drawing)
    : borders_(borders),
      style_(style),
      drawing_(drawing),
      ink_(segments_of(drawing, is_ink)),
      folds_(segments_of(drawing, is_fold)),
      bounds_(extent_of(drawing)),
      is_ruled_(std::ranges::any_of(drawing.paths, &Path::ruling)),
      grid_(4 * drawing.paths.size(), 2 * style.number + norm(bounds_.size()) / 200) {
  for (const Label& label : drawing.labels) take(box_around(label));
}

OrientedBox Labeller::box_around(const Label& label) const {
  const double margin = std::max(labelling.least_margin, style_.margin * label.height);
  return {label.centre, label.axis, {label.width() / 2 + margin, label.height / 2 + margin}};
}

void Labeller::take(const OrientedBox& box) {
  grid_.add(static_cast<Index>(taken_.size()), 0, bounds_of(box.corners()));
  taken_.push_back(box);
}

bool Labeller::is_clear(const OrientedBox& box, bool across_folds) {
  return !borders_.cuts.meet(box) && !ink_.meet(box) && (across_folds || !folds_.meet(box)) &&
         !grid_.any(0, bounds_of(box.corners()),
                    [&](Index i) { return i != lifted_ && box.meets(taken_[i]); });
}

bool Labeller::fits(const OrientedBox& box, bool across_folds) {
  return is_clear(box, across_folds) && borders_.cuts.enclose(box.centre);
}

// A loose edge is glued on last, when the tabs of the piece that carries it are hidden.
bool Labeller::stays_readable(Index tag, const Label& label) const {
  return tag % 2 == 0 || !borders_.seams.all[tag / 2].is_loose() ||
         (borders_.sewing.enclose(label.centre) && !borders_.sewing.meet(box_around(label)));
}

bool Labeller::place(Label label, double most_height, const Finder& find) {
  if (!find(label)) return false;
  growing_.push_back({drawing_.labels.size(), static_cast<Index>(taken_.size()), most_height, find});
  take(box_around(label));
  drawing_.labels.push_back(std::move(label));
  return true;
}

void Labeller::grow_labels() {
  for (const Growing& own : growing_) {
    Label& label = drawing_.labels[own.label];
    lifted_ = own.box;
    Label larger = label;
    for (larger.height = own.height; larger.height > label.height; larger.height *= labelling.shrinking) {
      if (!own.find(larger)) continue;
      label = larger;
      taken_[own.box] = box_around(label);
      grid_.add(own.box, 0, bounds_of(taken_[own.box].corners()));
    }
  }
  lifted_ = none;
}

/// From a line to the centre of a label beside it.
double Labeller::depth_of(const Label& label) const {
  return labelling.inset + label.height / 2 + labelling.inset_share * (label.height - least_label_height);
}

/// Reading along a segment, with its centre this far to the left of it.
bool Labeller::find_beside(const Vec2& from, const Vec2& to, double left, Label& label) {
  const double length = norm(to - from);
  return length > 0 && slide(label, length, [&](double along) {
           label.axis = (1 / length) * (to - from);
           label.centre = from + along * label.axis + left * quarter_turn(label.axis);
           return fits(box_around(label), false);
         });
}

/// With its centre this far outside the piece, and nearer to its own bank than to any other.
bool Labeller::find_along_bank(Index tag, double out, bool across_folds, Label& label) {
  const Seam& seam = borders_.seams.all[tag / 2];
  const auto bank = static_cast<int>(tag % 2);
  return slide(label, seam.length(), [&](double station) {
    const Vec2 way = seam.outward(bank, station, label.width());
    label.centre = seam.point(bank, station) + out * way;
    if (!style_.by_edge && !seam.is_inner(tag % 2) &&
        borders_.seams.bank_of[borders_.sewing.nearest(label.centre).tag] != tag)
      return false;
    label.axis = quarter_turn(way);
    if (fits(box_around(label), across_folds) && stays_readable(tag, label)) return true;
    label.axis = way;
    return !style_.by_edge && (across_folds || is_ruled_) && fits(box_around(label), across_folds);
  });
}

bool Labeller::find_inside(Index tag, bool across_folds, Label& label) {
  if (style_.by_edge) {
    return (!across_folds || borders_.seams.all[tag / 2].length() > label.width() / 2) &&
           find_along_bank(tag, -depth_of(label) - style_.arrow_room, across_folds, label);
  }
  return std::ranges::any_of(labelling.depths, [&](double further) {
    const double depth = depth_of(label) + further * label.height;
    return depth <= labelling.deepest_number && find_along_bank(tag, -depth, across_folds, label);
  });
}

bool Labeller::place_number(Index tag, std::vector<const Tab*> tabs) {
  const double length = borders_.seams.all[tag / 2].length();
  const auto off_middle = [&](const Tab* tab) {
    return std::abs(tab->stations[0] + tab->stations[1] - length);
  };
  std::stable_sort(tabs.begin(), tabs.end(),
                   [&](const Tab* a, const Tab* b) { return off_middle(a) < off_middle(b); });
  const auto find_hidden = [this, tag, tabs](Label& label) {
    for (const Tab* tab : tabs) {
      const double out = std::min(depth_of(label), tab->depth / 2);
      if (label.height < tab->depth && find_beside(tab->corners.front(), tab->corners.back(), -out, label))
        return true;
    }
    const double width = borders_.width;
    return label.height < width && !borders_.seams.all[tag / 2].is_inner(tag % 2) &&
           find_along_bank(tag, std::min(width / 2, 1.5 * label.height), false, label);
  };
  Label label{.piece = borders_.piece,
              .text = number_text(tag / 2 + 1, borders_.piece, borders_.seams.piece_of(tag ^ 1)),
              .height = style_.hidden_number,
              .role = LabelRole::seam_number};
  if (place(label, style_.number, find_hidden)) return true;
  label.height = least_label_height;
  return place(label, style_.number, [this, tag](Label& own) { return find_inside(tag, false, own); }) ||
         place(label, 0, [this, tag](Label& own) { return find_inside(tag, true, own); }) ||
         (style_.by_edge && place_with_leader(tag, tabs.empty() ? nullptr : tabs[0], label));
}

std::vector<Index> Labeller::place_numbers(std::vector<Index> tags, TabsByBank tabs,
                                           const std::function<void()>& poll) {
  // The shortest seams have the least choice, and after them those that were crowded out in the round before.
  const auto length = [&](Index tag) { return borders_.seams.all[tag / 2].length(); };
  std::stable_sort(tags.begin(), tags.end(), [&](Index a, Index b) { return length(a) < length(b); });
  auto state = std::tie(drawing_, taken_, grid_, growing_);
  const auto blank = std::tuple(drawing_, taken_, grid_, growing_);
  auto best = blank;
  std::vector<Index> fewest = tags;
  for (std::size_t round = 0;
       round < labelling.rounds && !fewest.empty() && round * fewest.size() < labelling.most_retries;
       ++round) {
    state = blank;
    std::array<std::vector<Index>, 2> outcome;  // Those that failed, and the others.
    for (const Index tag : tags) {
      poll();
      outcome[place_number(tag, tabs[tag]) ? 1 : 0].push_back(tag);
    }
    if (outcome[0].size() < fewest.size()) {
      fewest = outcome[0];
      best = state;
    }
    tags = outcome[0];
    tags.insert(tags.end(), outcome[1].begin(), outcome[1].end());
  }
  state = best;
  return fewest;
}

/// Nearby, at the end of a line from its bank or from the foot of its tab.
bool Labeller::place_with_leader(Index tag, const Tab* tab, Label label) {
  constexpr double off_edge = 1e-3;  // Millimetres, so that it does not meet the line that it starts on.
  const Seam& seam = borders_.seams.all[tag / 2];
  const auto bank = static_cast<int>(tag % 2);
  std::vector<std::pair<Vec2, Vec2>> rays;
  for (const double share : {0.5, 0.25, 0.75}) {
    for (int step = 0; step < 2 * labelling.leader_ways - 1; ++step) {
      const int notch = (step + 1) / 2 * (step % 2 == 0 ? 1 : -1);
      const Vec2 out =
          in_frame(seam.outward(bank, 0, seam.length()), direction(notch * pi / (2 * labelling.leader_ways)));
      rays.emplace_back(seam.point(bank, share * seam.length()), -1.0 * out);
      if (share == 0.5 && tab != nullptr)
        rays.emplace_back(0.5 * (tab->corners.front() + tab->corners.back()), out);
    }
  }
  const auto find_at = [this, tag](const Vec2& end, const Vec2& way, Label& own) {
    for (int turn = 0; turn < labelling.label_turns; ++turn) {
      own.axis = in_frame(way, direction(turn * pi / labelling.label_turns));
      const Vec2 slant = in_frame(way, own.axis);
      const Vec2 half = box_around(own).half;
      own.centre = end + std::min(half[0] / std::abs(slant[0]), half[1] / std::abs(slant[1])) * way;
      if (fits(box_around(own), true) && stays_readable(tag, own)) return true;
    }
    return false;
  };
  for (double length = labelling.shortest_leader; length <= labelling.longest_leader;
       length *= labelling.leader_growth) {
    const auto leader = [&](const std::pair<Vec2, Vec2>& ray) {
      return OrientedBox{ray.first + length / 2 * ray.second, ray.second, {length / 2 - off_edge, 0}};
    };
    std::erase_if(rays, [&](const auto& ray) { return !is_clear(leader(ray), true); });
    for (const auto& ray : rays) {
      const Vec2 end = ray.first + length * ray.second;
      if (!find_at(end, ray.second, label)) continue;
      take(leader(ray));
      take(box_around(label));
      drawing_.paths.push_back({label.piece, Role::mark, {ray.first, end}});
      drawing_.labels.push_back(label);
      return true;
    }
  }
  return false;
}

/// As a last resort it may lie across folds, and on a tab or the allowance.
bool Labeller::find_spot(bool last_resort, Label& label) {
  for (const Vec2& spot : std::span(spots_).first(last_resort ? spots_.size() : inner_spots_)) {
    label.centre = spot;
    for (const Vec2& axis : {Vec2{1, 0}, Vec2{0, 1}}) {
      label.axis = axis;
      if (is_clear(box_around(label), last_resort)) return true;
    }
  }
  return false;
}

bool Labeller::place_name(const Line& inner) {
  const Vec2 size = bounds_.size();
  Line points = inner;
  for (int row = 0; row < labelling.spots_across; ++row) {
    for (int column = 0; column < labelling.spots_across; ++column)
      points.push_back(bounds_.low + (1.0 / labelling.spots_across) *
                                         Vec2{(column + 0.5) * size[0], (row + 0.5) * size[1]});
  }
  std::vector<std::tuple<bool, double, Vec2>> ranked;
  for (const Vec2& point : points) {
    if (!borders_.cuts.enclose(point)) continue;
    const bool is_inner = borders_.sewing.enclose(point);
    const double depth = (is_inner ? 1 : -1) * borders_.sewing.nearest(point).distance;
    const double off_middle = norm(point - 0.5 * (bounds_.low + bounds_.high));
    ranked.emplace_back(!is_inner, labelling.pull_to_middle * off_middle - depth, point);
    inner_spots_ += is_inner ? 1 : 0;
  }
  std::sort(ranked.begin(), ranked.end());
  for (const auto& entry : ranked) spots_.push_back(std::get<Vec2>(entry));

  const double most =
      std::clamp(labelling.name_share * std::max(size[0], size[1]), least_label_height, style_.name);
  Label label{.piece = borders_.piece,
              .text = piece_name(borders_.piece),
              .height = std::min(most, labelling.clear_name),
              .role = LabelRole::piece_name};
  if (label.text.find_first_of("MWNZ") != std::string::npos) label.text += ".";  // These can be turned.
  if (place(label, most, [this](Label& own) { return find_spot(false, own); })) return true;
  label.height = least_label_height;
  return place(label, most, [this](Label& own) { return find_spot(false, own) || find_spot(true, own); });
}

bool Labeller::place_angle(const BendLine& bend) {
  const auto find = [this, &bend](Label& label) {
    const Vec2& from = bend.points[bend.points.size() / 2 - 1];
    const Vec2& to = bend.points[bend.points.size() / 2];
    return std::ranges::any_of(
        std::span(labelling.depths).first(style_.by_edge ? 1 : 2), [&](double further) {
          const double depth = depth_of(label) + further * label.height;
          return find_beside(from, to, depth, label) || find_beside(to, from, depth, label);
        });
  };
  const auto place_text = [&](const std::string& text) {
    return place({borders_.piece, text, {}, {}, least_label_height, LabelRole::fold_angle}, style_.angle,
                 find);
  };
  const double degrees = std::abs(bend.angle) * 180 / pi;
  const std::string angle = fmt::format("{:.{}f}\u00B0", degrees, degrees < 0.95 ? 1 : 0);
  const double radius = bend.radius < 10 ? std::round(10 * bend.radius) / 10 : std::round(bend.radius);
  return (bend.radius > 0 && place_text(fmt::format("{} R{:g}", angle, radius))) || place_text(angle);
}

bool Labeller::place_arrow(bool directed) {
  const auto draw = [&](Line line) {
    drawing_.paths.push_back({borders_.piece, Role::grain, std::move(line)});
  };
  for (const std::size_t count : {inner_spots_, spots_.size()}) {
    for (double length = labelling.arrow_share * bounds_.size()[1]; length >= labelling.shortest_arrow;
         length *= labelling.shrinking) {
      const double head = std::min(labelling.longest_head, length / 5);
      for (const Vec2& spot : std::span(spots_).first(count)) {
        if (!is_clear({spot, {1, 0}, {head / 2, (length + head) / 2}}, true)) continue;
        draw({spot - Vec2{0, length / 2}, spot + Vec2{0, length / 2}});
        for (const double up : {1.0, -1.0}) {
          const Vec2 tip = spot + Vec2{0, up * length / 2};
          if (up > 0 || !directed)
            draw({tip - Vec2{head / 3, up * head}, tip, tip - Vec2{-head / 3, up * head}});
        }
        return true;
      }
    }
  }
  return false;
}

}  // namespace seamline
