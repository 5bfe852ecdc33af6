#include "cut/variational/adapter.h"

#include "cut/variational/split.h"

namespace seamline::variational {

Vec3 vector_of(const Context& context, const char* name, bool direction) {
  const auto numbers = context.numbers(name);
  if (numbers.size() != 3)
    throw Refused(fmt::format("'{}' needs three numbers, x y z, and has {}", name, numbers.size()));
  const Vec3 vector{numbers[0], numbers[1], numbers[2]};
  if (direction && !(norm(vector) > 0))
    throw Refused(fmt::format("'{}' is no direction: all its numbers are 0", name));
  return vector;
}

std::vector<double> darkness_of(const Surface& surface, const char* parameter) {
  const auto colours = surface.get(arrays::source_colour);
  if (colours.empty())
    throw Refused(fmt::format("'{}' needs vertex colours, and the mesh has none", parameter));
  std::vector<double> darkness(surface.positions().size());
  for (Index corner = 0; corner < colours.size(); ++corner) {
    const Colour& colour = colours[corner];
    double& own = darkness[tail(surface.triangles(), corner)];
    own = std::max(own, 1 - std::clamp(std::min({colour[0], colour[1], colour[2]}), 0.0, 1.0));
  }
  return darkness;
}

Surface with_cut(const Surface& surface, const Domain& domain, const Levels& levels) {
  const Split split = split_faces(domain, levels);
  const Surface finer = surface.remeshed(split.mesh);
  std::vector<std::uint8_t> seam = finer.seams();
  const auto twin = finer.get(arrays::twin);
  for (Index side = 0; side < seam.size(); ++side) {
    if (twin[side] != none && split.region[side / 3] != split.region[twin[side] / 3]) seam[side] = 1;
  }
  return finer.with(arrays::seam, std::move(seam));
}

Watch watch_of(const Context& context, double from, double to) {
  return [&context, from, to](double done) {
    context.progress(from + (to - from) * done);
    return context.out_of_time();
  };
}

void declare_descent(Declaration& d) {
  d.choice(
      "energy", energies, "hencky",
      "The distortion: hencky is the squared log scale, which stands for strain. dirichlet is its squared "
      "gradient, and rescaled weighs that by the size of the features.");
  d.integer("steps", "600", "At most this many steps of the flow.").min("0").max("10000000");
  d.share("tolerance", "0.2%", "The flow ends once 50 steps gain less than this. 0 takes all the steps.")
      .min("0");
}

Descent descent_of(const Context& context) {
  Descent descent{0, static_cast<std::size_t>(context.integer("steps")), context.number("tolerance")};
  descent.watch = watch_of(context);
  return descent;
}

void report_outcome(const Context& context, const Outcome& outcome, double unit) {
  context.figure("steps", static_cast<double>(outcome.steps));
  context.figure("converged", outcome.converged ? 1 : 0);
  context.figure("energy_before", outcome.first_distortion);
  context.figure("energy", outcome.distortion);
  context.figure("cut_length_before_mm", unit * outcome.first_length);
  context.figure("cut_length_mm", unit * outcome.length);
}

}  // namespace seamline::variational
