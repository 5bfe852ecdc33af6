// The node that hands one cutter's prices to a branch which does not follow that cutter.
#include <seamline/geometry/mesh/distance.hpp>
#include "common/adapter.h"
#include "common/prices.h"

namespace seamline::variational {
namespace {

class PreparePrices : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Makes the seams of another branch shun what those of cut.variational have shunned.\nIt sets "
        "cut_price "
        "by that node's paint, penalties and view. Without any, it changes nothing.");
    d.input("in", Stage::mesh, "The mesh.");
    d.input("from", Stage::mesh, "The same shape, after cut.variational.");
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    Surface in = context.input();
    const Surface from = context.input("from");
    if (from.get(cut_penalty).empty()) return in;
    const std::vector<double> known = seam_prices(from);
    const Mesh source = mesh_of(from);
    const ClosestPoints closest(source);
    std::vector<double> prices;
    for (const Vec3& point : in.positions()) {
      const Foot foot = closest.nearest(point).foot;
      const auto [a, b, c] = source.triangles[foot.face];
      prices.push_back(std::max(0.0, dot(foot.weights, {known[a], known[b], known[c]})));
    }
    return in.without(cut_penalty).with(arrays::cut_price, std::move(prices));
  }
};

SEAMLINE_NODE(PreparePrices, "prepare.prices");

}  // namespace
}  // namespace seamline::variational
