#include "prepare/shape/votes.h"

namespace seamline::shape {
namespace {

/// The cosine of 20 degrees: the samples lie too far apart for closer normals.
constexpr double mirrored_normals = 0.94;
/// Two points of one wall fit any plane across it, so their normals must lean towards the plane's.
constexpr double least_lean = 0.2;
/// Votes that differ by less are for one plane: in radians, and in the samples' radius.
constexpr double bandwidth = 0.16;
constexpr std::size_t most_votes = 5000, seed_count = 128, plane_count = 8;

/// The normal, and the distance from the centre over the radius. Its negative is the same plane.
using Vote = Vec<4>;

std::vector<Vote> votes_of(std::span<const Sample> samples, const Vec3& centre, double radius) {
  std::vector<Vote> votes;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    for (const Sample& other : samples.first(i)) {
      const Sample& own = samples[i];
      const Vec3 way = own.at - other.at;
      const double squared = dot(way, way), lean = dot(way, own.normal);
      if (dot(own.normal, other.normal) * squared - 2 * lean * dot(way, other.normal) <=
              mirrored_normals * squared ||
          lean * lean < least_lean * least_lean * squared)
        continue;
      const Vec3 n = unit(way);
      votes.push_back({n[0], n[1], n[2], dot(n, other.at + 0.5 * way - centre) / radius});
    }
  }
  const std::size_t kept = std::min(votes.size(), most_votes);
  for (std::size_t i = 0; i < kept; ++i) votes[i] = votes[i * votes.size() / kept];
  votes.resize(kept);
  return votes;
}

Vote towards(const Vote& vote, const Vote& other) { return dot(vote, other) < 0 ? -1 * vote : vote; }

struct Mode {
  Vote vote;
  double density = 0;
};

/// A step of the mean shift.
Mode shifted(const Vote& from, const std::vector<Vote>& votes) {
  Mode sum{};
  for (const Vote& each : votes) {
    const Vote vote = towards(each, from), gap = vote - from;
    const double weight = 1 - dot(gap, gap) / (bandwidth * bandwidth);
    if (weight <= 0) continue;
    sum.vote += weight * vote;
    sum.density += weight;
  }
  if (sum.density == 0) return {from};
  return {1 / norm(Vec3{sum.vote[0], sum.vote[1], sum.vote[2]}) * sum.vote, sum.density};
}

}  // namespace

std::vector<Plane> voted_planes(std::span<const Sample> samples, const Vec3& centre) {
  double spread = 0;
  for (const Sample& sample : samples) spread += dot(sample.at - centre, sample.at - centre);
  const double radius = std::sqrt(spread / static_cast<double>(samples.size()));
  const std::vector<Vote> votes = votes_of(samples, centre, radius);
  std::vector<Mode> modes(std::min(votes.size(), seed_count));
  parallel_for(modes.size(), [&](std::size_t i) {
    modes[i] = shifted(shifted(votes[i * votes.size() / modes.size()], votes).vote, votes);
  });
  std::stable_sort(modes.begin(), modes.end(),
                   [](const Mode& a, const Mode& b) { return a.density > b.density; });
  std::vector<Vote> taken;
  std::vector<Plane> planes;
  for (const Mode& mode : modes) {
    const auto is_same = [&](const Vote& vote) {
      return norm(towards(vote, mode.vote) - mode.vote) < bandwidth;
    };
    if (std::any_of(taken.begin(), taken.end(), is_same)) continue;
    const Vote& vote = taken.emplace_back(shifted(mode.vote, votes).vote);
    const Vec3 normal{vote[0], vote[1], vote[2]};
    planes.push_back({normal, centre + vote[3] * radius * normal});
    if (planes.size() == plane_count) break;
  }
  return planes;
}

}  // namespace seamline::shape
