// The node that asks whether a result can be built, and is still the model.
#include <optional>
#include <set>

#include <seamline/geometry/mesh/distance.hpp>
#include "common/crossing.h"
#include "common/missed.h"
#include "common/places.h"
#include "common/resized.h"
#include "measure/clashes.h"
#include "measure/losses.h"

namespace seamline {
namespace {

/// Of the longest side: only a model under 10 mm is held to less than the thickness of paper.
constexpr double most_depth_share = 0.01;
/// The pieces may be cut up to a tenth larger than the model.
constexpr double depth_margin = 0.9;
/// Less than this share of the area inside other parts wastes nothing to speak of.
constexpr double most_hidden = 0.01;
/// Nobody wants to be told to drop the greater part of a model. A little over half, for two equal parts.
constexpr double most_dropped = 0.6;

/// The middle of what the boxes of two faces have in common.
Vec3 meeting_place(const Mesh& mesh, const std::array<Index, 2>& faces) {
  const Box<3> a = box_around(corners_of(mesh, faces[0]));
  const Box<3> b = box_around(corners_of(mesh, faces[1]));
  Vec3 at;
  for (int i = 0; i < 3; ++i) at[i] = (std::max(a.low[i], b.low[i]) + std::min(a.high[i], b.high[i])) / 2;
  return at;
}

/// One run of the node.
class SurfaceChecker {
 public:
  SurfaceChecker(const Context& context, const Surface& result, const Surface& model)
      : context_(context),
        result_(result),
        model_(model),
        mesh_(mesh_of(result)),
        parts_(label_pieces(mesh_.twin, {})),
        names_(result),
        depth_(touching_depth(mesh_, most_depth_share)),
        is_separate_(context.text("parts") == "separate"),
        remedy_(context.text("remedy")) {
    if (std::ranges::equal(model.triangles(), result.triangles()) &&
        std::ranges::equal(model.positions(), result.positions()))
      return;
    for (const Vec3& position : model.positions())
      scaled_.push_back(resizing_of(result) / resizing_of(model) * position);
    scaled_model_ = mesh_of(model);
    scaled_model_.positions = scaled_;
    comparison_.emplace(NumberedMesh{scaled_model_, model.get(arrays::source_face)},
                        NumberedMesh{mesh_, result.get(arrays::source_face)});
  }

  void check_crossings() const {
    const FaceCrossings found = find_crossings(mesh_, parts_.of, {depth_margin * depth_});
    context_.measure("crossing_faces", static_cast<double>(found.deep));
    Findings spots;
    for (const Index face : found.faces)
      spots.add([&] { return Spot{mesh_.centre(face), face_number(result_, face)}; });
    report_findings(context_, "crossings", spots);
    if (found.faces.empty()) return;
    const std::vector<bool> given = cross_in_model(found.firsts);
    std::vector<std::string> faults;
    std::size_t warnings = 0;
    for (std::size_t i = 0; i < given.size(); ++i) {
      const auto [a, b] = found.firsts[i];
      const bool is_one = parts_.of[a] == parts_.of[b];
      const std::string words =
          fmt::format("{} passes through {} near {}; {}", names_.words(b),
                      is_one && names_.name(a) == names_.name(b)
                          ? fmt::format("itself (face {})", face_number(result_, a))
                          : names_.words(a),
                      place_words(meeting_place(mesh_, {a, b})), given[i] ? advice_on(a, b) : made_here());
      if (!is_separate_ || (is_one && !given[i])) {
        faults.push_back(words);
      } else if (++warnings <= Findings::most_spots) {
        context_.warn("faces cross: " + words);
      }
    }
    if (warnings > Findings::most_spots)
      context_.warn(fmt::format("faces cross in {} more pairs of parts", warnings - Findings::most_spots));
    if (faults.empty()) return;
    miss_limit(context_, "crossing",
               fmt::format("{} cross, which no sheet material can do: {}",
                           counted(found.faces.size(), "face"), faults[0]));
    faults.erase(faults.begin());
    for (std::string& words : faults) words.insert(0, "faces cross: ");
    warn_of(context_, faults);
  }

  void check_hidden() const {
    const HiddenFaces hidden = find_hidden(mesh_, parts_, depth_);
    context_.measure("hidden_pct", 100 * hidden.share);
    if (hidden.share <= most_hidden || hidden.faces.empty()) return;
    const Index face = *std::max_element(hidden.faces.begin(), hidden.faces.end(),
                                         [&](Index a, Index b) { return mesh_.area(a) < mesh_.area(b); });
    context_.warn(fmt::format("{:.3g}% of the surface is hidden inside other parts, such as {} near {}; {}",
                              100 * hidden.share, names_.words(face), place_words(mesh_.centre(face)),
                              is_separate_ ? "--parts union leaves that out" : removal_of(face)));
  }

  void check_losses() const {
    if (!comparison_) return;
    const PartNames names(model_);
    const std::vector<Loss> losses = comparison_->losses();
    const auto parts = comparison_->parts();
    std::vector<std::string> of_parts;
    std::vector<std::string> of_holes;
    std::set<std::string> told;
    for (auto loss = losses.begin(); loss != losses.end();) {
      const auto end = std::find_if(loss + 1, losses.end(), [&](const Loss& next) {
        return next.kind != loss->kind || parts[next.face] != parts[loss->face];
      });
      const bool is_hole =
          loss->kind == Loss::hole || loss->kind == Loss::handles || loss->kind == Loss::bore;
      (is_hole ? of_holes : of_parts)
          .push_back(fmt::format("{}; try {}", words_for({loss, end}, names), remedy_));
      if (loss->kind == Loss::part) told.insert(names.name(loss->face));
      loss = end;
    }
    add_lost_names("group", arrays::source_group, arrays::group_names, told, of_parts);
    add_lost_names("material", arrays::source_material, arrays::material_names, told, of_parts);
    warn_of(context_, of_parts);
    warn_of(context_, of_holes);
  }

 private:
  /// Per pair of faces: whether their parts cross in the model too.
  std::vector<bool> cross_in_model(std::span<const std::array<Index, 2>> pairs) const {
    std::vector<bool> given(pairs.size(), true);
    if (!comparison_) return given;
    const auto parts = comparison_->parts();
    std::set<std::pair<Index, Index>> known;
    for (const auto& [a, b] : find_crossings(scaled_model_, parts, {depth_margin * depth_, true}).firsts)
      known.insert(std::minmax(parts[a], parts[b]));
    for (std::size_t i = 0; i < pairs.size(); ++i)
      given[i] =
          known.contains(std::minmax({comparison_->origin(pairs[i][0]), comparison_->origin(pairs[i][1])}));
    return given;
  }

  std::string made_here() const { return "they do not cross in the model, so try " + remedy_; }

  /// The share of the area that has the name of this face.
  double named_share(Index face) const {
    if (shares_.empty()) {
      const double area = surface_area(mesh_);
      for (Index f = 0; f < parts_.of.size(); ++f) shares_[names_.name(f)] += mesh_.area(f) / area;
      shares_[""] = 1;
    }
    return shares_[names_.name(face)];
  }

  std::string removal_of(Index face) const {
    return named_share(face) <= most_dropped
               ? fmt::format("--drop {} leaves it out", in_quotes(names_.name(face)))
               : "--trim can cut it off";
  }

  std::string advice_on(Index a, Index b) const {
    if (is_separate_) return "--parts union joins them";
    return removal_of(named_share(a) < named_share(b) ? a : b) +
           ", and --parts separate accepts the crossing";
  }

  /// They are of one kind and one part.
  static std::string words_for(std::span<const Loss> losses, const PartNames& names) {
    const Loss& worst = *std::min_element(losses.begin(), losses.end(), [](const Loss& a, const Loss& b) {
      return a.after - a.before < b.after - b.before;
    });
    const std::string part = names.words(worst.face);
    const std::string at = place_words(worst.at);
    if (worst.kind == Loss::tip)
      return fmt::format("some of {} is lost: nothing is left within {:.3g} mm of {}", part, worst.before,
                         at);
    if (worst.kind == Loss::handles) {
      return fmt::format("{} through {} closed, near {}",
                         counted(static_cast<std::size_t>(worst.before - worst.after), "hole"),
                         part + (worst.before - worst.after > 1 ? " are" : " is"), at);
    }
    if (worst.kind == Loss::hole || worst.kind == Loss::bore) {
      const char* unit = worst.kind == Loss::hole ? "square mm" : "mm across";
      const std::string fate = worst.after == 0 ? fmt::format("of {:.3g} {} is closed", worst.before, unit)
                                                : fmt::format("has shrunk from {:.3g} to {:.3g} {}",
                                                              worst.before, worst.after, unit);
      return losses.size() == 1 ? fmt::format("a hole in {} at {} {}", part, at, fate)
                                : fmt::format("{} holes in {} are shrunk or closed: that at {} {}",
                                              losses.size(), part, at, fate);
    }
    if (worst.kind == Loss::part && worst.after == 0) return fmt::format("{} at {} is lost", part, at);
    return fmt::format("{} at {} has collapsed to {:.0f}% of its {}", part, at,
                       100 * worst.after / worst.before, worst.kind == Loss::part ? "area" : "volume");
  }

  /// Within one skin, only its name tells a part. `told` are the names that need no further word.
  void add_lost_names(const char* kind, Key<Index> rows, Key<std::uint8_t> table, std::set<std::string>& told,
                      std::vector<std::string>& messages) const {
    const std::vector<std::string> names = names_in(model_.get(table));
    const auto before = model_.get(rows);
    const auto after = result_.get(rows);
    if (after.empty() || names != names_in(result_.get(table))) return;
    const PartNames usual(model_);
    std::vector<bool> seen(names.size());
    for (const Index row : after) {
      if (row != none) seen[row] = true;
    }
    for (Index face = 0; face < before.size(); ++face) {
      if (before[face] == none || seen[before[face]]) continue;
      seen[before[face]] = true;
      if (told.contains(usual.name(face))) continue;
      told.insert(names[before[face]]);
      messages.push_back(fmt::format("the {} {} (face {}) at {} is lost; try {}", kind,
                                     in_quotes(names[before[face]]), face_number(model_, face),
                                     place_words(scaled_model_.centre(face)), remedy_));
    }
  }

  const Context& context_;
  const Surface& result_;
  const Surface& model_;
  Mesh mesh_;
  DisjointSets::Labels parts_;
  PartNames names_;
  double depth_;
  bool is_separate_;
  std::string remedy_;
  mutable std::map<std::string, double> shares_;  ///< By name, once they are needed.
  std::vector<Vec3> scaled_;
  Mesh scaled_model_;                          ///< On those positions, at the size of the result.
  std::optional<ModelComparison> comparison_;  ///< Unless the result is the model.
};

class CheckSurface : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Looks for faces that cross or are hidden, and for parts and holes that are lost, and passes the "
        "surface on.\nCrossing faces end the run with status 4, and the rest gives warnings. Put it before "
        "the writers, so that it runs under --only too.");
    d.input("in", Stage::mesh, "The final surface, at true size.");
    d.input("against", Stage::mesh, "The model before it was simplified or fitted, to see what is lost.",
            SL_PORT_OPTIONAL);
    d.choice("parts", "auto union separate", "auto",
             "With separate, each two parts that cross give only a warning.");
    d.text("remedy", "a higher --faces", "What messages advise where the result has strayed from the model.");
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    Surface result = context.input();
    const Surface model = context.input("against");
    const SurfaceChecker checker(context, result, model ? model : result);
    checker.check_crossings();
    checker.check_hidden();
    checker.check_losses();
    return result;
  }
};

SEAMLINE_NODE(CheckSurface, "check.surface");

}  // namespace
}  // namespace seamline
