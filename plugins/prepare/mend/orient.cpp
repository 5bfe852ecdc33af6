#include "prepare/mend/steps.h"

namespace seamline {
namespace {

/// A part encloses a volume if its holes, spanned from their centres, come to less than this share of its
/// area: a scan without its underside does, and a bowl does not. The inside of a bowl may well be the side
/// that is meant.
constexpr double hole_share = 0.1;
/// With more of its area than this turned against the rest, a part's file does not say which side is meant.
constexpr double undecided_share = 0.25;
/// Over the area to the power 1.5. Less is rounding, and less than the second is a sheet that is nearly flat.
constexpr double least_volume = 1e-9;
constexpr double least_open_volume = 1e-3;

struct Part {
  Index first = none;
  double area = 0;
  double turned_area = 0;
  double hole_area = 0;
  double volume = 0;  ///< Signed, of the cone from the first corner to the faces.
  Vec3 moment{};      ///< From the first corner.
  Vec3 normal{};

  bool faces_inwards() const {
    const double enclosed = volume - dot(normal, moment) / (6 * area);  // The cone from the centroid.
    if (hole_area >= hole_share * area && turned_area <= undecided_share * area) return false;
    return enclosed < -(hole_area > 0 ? least_open_volume : least_volume) * area * std::sqrt(area);
  }
};

void measure_holes(const Soup& soup, const Joints& joints, std::vector<Part>& parts) {
  const std::vector<Index> sides = loose_sides(joints.mate);
  DisjointSets loops(sides.size());
  std::vector<std::array<Index, 3>> ends;  // Part, place, and position in `sides`.
  for (Index i = 0; i < sides.size(); ++i) {
    for (const Index place : {soup.from(sides[i]), soup.to(sides[i])})
      ends.push_back({joints.part[sides[i] / 3], place, i});
  }
  std::sort(ends.begin(), ends.end());
  for (std::size_t i = 1; i < ends.size(); ++i) {
    if (ends[i][0] == ends[i - 1][0] && ends[i][1] == ends[i - 1][1]) loops.join(ends[i][2], ends[i - 1][2]);
  }
  const Mesh mesh = soup.mesh();
  const auto offset = [&](Index i, Index corner) {
    return mesh.corner(corner) - mesh.corner(sides[loops.find(i)]);
  };
  std::vector<double> lengths(sides.size());
  std::vector<Vec3> moments(sides.size());
  for (Index i = 0; i < sides.size(); ++i) {
    lengths[loops.find(i)] += mesh.length(sides[i]);
    moments[loops.find(i)] +=
        mesh.length(sides[i]) / 2 * (offset(i, sides[i]) + offset(i, next_side(sides[i])));
  }
  for (Index i = 0; i < sides.size(); ++i) {
    const Vec3 centre = 1 / lengths[loops.find(i)] * moments[loops.find(i)];
    parts[joints.part[sides[i] / 3]].hole_area +=
        norm(cross(offset(i, sides[i]) - centre, offset(i, next_side(sides[i])) - centre)) / 2;
  }
}

}  // namespace

void face_outwards(const Soup& soup, Joints& joints) {
  const Mesh mesh = soup.mesh();
  std::vector<Part> parts(1 + *std::max_element(joints.part.begin(), joints.part.end()));
  for (Index f = 0; f < mesh.triangles.size(); ++f) {
    Part& part = parts[joints.part[f]];
    if (part.first == none) part.first = f;
    const Vec3& origin = mesh.corner(3 * part.first);
    const Vec3 centre = (1.0 / 3) * ((mesh.corner(3 * f) - origin) + (mesh.corner(3 * f + 1) - origin) +
                                     (mesh.corner(3 * f + 2) - origin));
    const Vec3 normal = (joints.turned[f] != 0 ? -1.0 : 1.0) * mesh.normal(f);
    const double area = norm(normal) / 2;
    part.area += area;
    part.turned_area += joints.turned[f] != 0 ? area : 0;
    part.volume += dot(normal, centre) / 6;
    part.moment += area * centre;
    part.normal += normal;
  }
  measure_holes(soup, joints, parts);
  std::vector<std::uint8_t> inwards(parts.size());
  for (std::size_t p = 0; p < parts.size(); ++p)
    inwards[p] = parts[p].area > 0 && parts[p].faces_inwards() ? 1 : 0;
  for (std::size_t f = 0; f < mesh.triangles.size(); ++f) joints.turned[f] ^= inwards[joints.part[f]];
}

}  // namespace seamline
