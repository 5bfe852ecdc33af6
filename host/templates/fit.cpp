// A developable fitter to start from. It makes the model coarse, and joins its faces in pairs, which always
// lie flat without stretch.
#include <seamline/sdk.hpp>

namespace {

using seamline::Index;
namespace arrays = seamline::arrays;

class MyFitter : public seamline::DevelopableFitter {
 public:
  void declare(seamline::Declaration& declaration) const override {
    declaration.help("Gives the model a few facets, in pieces of two.");
    declaration.integer("facets", "60", "At most this many triangles.").min("4");
  }

  /// Returns a changed shape with `seam`: row 3f + k is the side of face f from its corner k to the next.
  /// To change the shape yourself, set arrays::position, or call Surface::remeshed.
  seamline::Surface fit(const seamline::Surface& mesh, const seamline::Context& context) const override {
    const seamline::CallResult simpler =
        context.call("prepare.simplify", {{"in", mesh}, {"faces", context.text("facets")}});
    for (const std::string& message : simpler.missed)
      context.missed(message);  // The run then ends with status 4.
    const seamline::Surface& coarse = simpler.surface;
    context.progress(0.5);  // In long work, call this ten times a second: it also answers Ctrl-C.

    const auto twin = coarse.get(arrays::twin);  // The other side of each edge.
    const std::vector<std::uint8_t> given = coarse.seams();
    std::vector<std::uint8_t> seam(twin.size(), 1);
    std::vector<bool> paired(coarse.triangles().size());
    for (std::size_t side = 0; side < twin.size(); ++side) {
      const Index other = twin[side];
      if (other == seamline::none || given[side] != 0 || paired[side / 3] || paired[other / 3]) continue;
      paired[side / 3] = paired[other / 3] = true;
      seam[side] = seam[other] = 0;
    }
    context.figure("facets", static_cast<double>(paired.size()));  // For report.json.
    return coarse.with(arrays::seam, std::move(seam));
  }
};

SEAMLINE_NODE(MyFitter, "@TYPE@");

}  // namespace
