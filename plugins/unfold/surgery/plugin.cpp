#include "unfold/net/adapter.h"
#include "unfold/surgery/subtrees.h"
#include "unfold/surgery/surgery.h"

namespace seamline {
namespace {

std::vector<std::pair<const char*, double>> figures_of(const Attempt& attempt) {
  return {{"first_cut_pct", attempt.cut_pct},
          {"first_patches", attempt.first_patches},
          {"stitchable_edges", attempt.evolution.genes},
          {"population", attempt.evolution.population},
          {"generations", attempt.evolution.generations},
          {"stitched_patches", attempt.stitched_patches},
          {"rearranging_moves", attempt.moves},
          {"patches", attempt.fitness.patches},
          {"sheet_coverage_pct", 100 * (1 - attempt.fitness.margin)},
          {"fitness", attempt.fitness.value()}};
}

class Surgery : public Unfolder {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Unfolds by optimized topological surgery (Takahashi et al. 2011).\nA genetic search stitches small "
        "patches into few pieces, usually one up to 1,000 faces. Given seams are kept.");
    d.choice("effort", efforts, "normal", "How long to search. Each level allows four times the one before.");
  }

  Surface unfold(const Surface& mesh, const Context& context) const override {
    const Hinges hinges = hinges_of(mesh);
    const std::vector<Attempt> attempts = unfold_by_surgery(
        hinges, {chosen<Effort>(context, "effort", efforts), context.seed()}, watch_of(context));
    for (const auto& [name, value] : figures_of(attempts[0])) context.figure(name, value);
    std::vector<std::string> rows;
    for (const Attempt& attempt : attempts) {
      std::vector<std::string> fields;
      for (const auto& [name, value] : figures_of(attempt))
        fields.push_back(fmt::format(R"("{}": {})", name, value));
      rows.push_back("{" + join(fields, ",") + "}");
    }
    context.detail("attempts", "[" + join(rows, ",") + "]");
    return with_net(mesh, lay_net(hinges, attempts[0].joined));
  }
};

class SpanningTree : public Unfolder {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Unfolds along the spanning tree with the shortest cuts (Straub and Prautzsch 2005).\nFurther cuts "
        "resolve its overlaps. It is fast and gives many pieces. Given seams are kept.");
  }

  Surface unfold(const Surface& mesh, const Context& context) const override {
    const Hinges hinges = hinges_of(mesh);
    // Nothing is valid before the end, so only an interruption stops this.
    const Poll poll = [&] { static_cast<void>(context.out_of_time()); };
    const Subtrees tree = spanning_subtrees(hinges, edges_by_weight(hinges), 0, poll);
    context.figure("overlaps", static_cast<double>(tree.overlaps));
    context.figure("added_cuts", static_cast<double>(tree.cuts));
    return with_net(mesh, lay_net(hinges, tree.quilt.joined()));
  }
};

SEAMLINE_NODE(Surgery, "unfold.surgery");
SEAMLINE_NODE(SpanningTree, "unfold.mst");

}  // namespace
}  // namespace seamline
