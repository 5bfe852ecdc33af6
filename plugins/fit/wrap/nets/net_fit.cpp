#include "fit/wrap/nets/net_fit.h"

namespace seamline::wrapping {
namespace {

constexpr int fewest_chords = 4, most_chords = 24;
constexpr int fewest_rows = 2, most_rows = 6;
constexpr double turn_per_stage = pi / 5;
constexpr int flow_steps = 3, growth_steps = 3, stretch_rounds = 4;
/// The cosine between the normals of a sample and the net, below which the sample is an outlier.
constexpr double outlier_cosine = 0.7;
/// With more weight on the fit, a net wrinkles to follow a round surface. Nothing else holds its size while
/// it stretches, so some isometry stays.
constexpr NetWeights growing{0.15, 100, 0, 1.5}, stretching{0.15, 2, 100, 1.5};

/// Ties each quad that is at most `rows` from the middle row to one sample that is no outlier: the nearest
/// to its centre or, on the border of a net that `stretches`, the furthest beyond it.
std::vector<Tie> find_ties(const GeodesicNet& net, std::span<const Sample> samples, int rows, double distance,
                           bool stretches) {
  const std::vector<Triangle> all = net.triangles();
  const int half = net.rows / 2;
  const std::ptrdiff_t in_row = 2 * (net.columns - 1);
  const Mesh mesh{net.points, std::span(all).subspan((half - rows) * in_row, 2 * rows * in_row)};
  const ClosestPoints closest(mesh);
  std::vector<Tie> ties(mesh.triangles.size() / 2);
  std::vector<double> ranks(ties.size(), infinity);
  for (const Sample& sample : samples) {
    const Nearest found = closest.nearest_within(sample.point, distance);
    const Index face = found.foot.face;
    if (face == none) continue;
    const Vec3 normal = unit_or_zero(mesh.normal(face));
    if (dot(normal, sample.normal) < outlier_cosine) continue;
    const Vec3 foot = position_of(mesh, found.foot);
    const double beyond = norm(cross(sample.point - foot, normal));
    const Index quad = face / 2;
    const double rank = stretches && beyond > distance / 2
                            ? -beyond
                            : norm(sample.point - 0.5 * (mesh.corner(6 * quad) + mesh.corner(6 * quad + 2)));
    if (rank >= ranks[quad]) continue;
    ranks[quad] = rank;
    ties[quad] = {mesh.triangles[face], found.foot.weights, sample.point};
  }
  std::vector<Tie> chosen;
  for (std::size_t quad = 0; quad < ties.size(); ++quad) {
    if (ranks[quad] < infinity) chosen.push_back(ties[quad]);
  }
  return chosen;
}

}  // namespace

GeodesicNet flat_net(const Spine& spine, int half) {
  const std::vector<Vec3> line = spine.eased(0);
  GeodesicNet net{static_cast<int>(line.size()), 2 * half + 1};
  for (int j = -half; j <= half; ++j) {
    for (const Vec3& point : line)
      net.points.push_back((1 / spine.chord) * point + j * spine.frames[spine.frames.size() / 2][1]);
  }
  return net;
}

void flow_onto(const Spine& spine, GeodesicNet& net, NetSolver& solver) {
  const int stages = 1 + static_cast<int>(spine.turning() / turn_per_stage);
  for (int stage = 1; stage <= stages; ++stage) {
    std::vector<Tie> ties;
    for (const Vec3& point : spine.eased(static_cast<double>(stage) / stages)) {
      const Index v = net.at(static_cast<int>(ties.size()), net.rows / 2);
      ties.push_back({{v, v, v}, {1, 0, 0}, (1 / spine.chord) * point});
    }
    solver.optimize(net, ties, {}, stage < stages ? flow_steps : 2 * flow_steps);
  }
}

GeodesicNet fit_net(const Geodesic& geodesic, std::span<const Sample> samples, const NetOptions& options) {
  const Spine spine(
      geodesic, std::clamp(static_cast<int>(geodesic.length() / options.edge), fewest_chords, most_chords));
  const int half = std::clamp(static_cast<int>(options.reach / spine.chord), fewest_rows, most_rows);
  GeodesicNet net = flat_net(spine, half);
  NetSolver solver;
  flow_onto(spine, net, solver);

  std::vector<Sample> scaled(samples.begin(), samples.end());
  for (Sample& sample : scaled) sample.point = (1 / spine.chord) * sample.point;
  const double distance = options.distance / spine.chord;
  for (int rows = 1; rows <= half; ++rows)
    solver.optimize(net, find_ties(net, scaled, rows, distance, false), growing, growth_steps);
  for (int round = 0; round < stretch_rounds; ++round)
    solver.optimize(net, find_ties(net, scaled, half, 2 * distance, true), stretching, growth_steps);
  NetSolver::enforce(net);
  for (Vec3& point : net.points) point = spine.chord * point;
  return net;
}

}  // namespace seamline::wrapping
