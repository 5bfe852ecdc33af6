#include <seamline/geometry/mesh/measures.hpp>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/mesh/angles.hpp>

namespace seamline {
namespace {

/// Share of the layout's diagonal: faces closer than this along an edge are joined.
constexpr double joint_gap = 1e-7;
/// Keeps the measures of a collapsed face finite.
constexpr double least_stretch = 1e-30;

Stretch stretch_of(const Mesh& mesh, std::span<const Vec2> uv, Index face, double area, double scale) {
  const Vec3 a = mesh.corner(3 * face + 1) - mesh.corner(3 * face);
  const Vec3 b = mesh.corner(3 * face + 2) - mesh.corner(3 * face);
  const double base = norm(a);
  const Vec2 dx = (1 / base) * (uv[3 * face + 1] - uv[3 * face]);
  const Vec2 dy = (base / (2 * area)) * (uv[3 * face + 2] - uv[3 * face] - (dot(a, b) / base) * dx);
  const double larger = (norm(dx - quarter_turn(dy)) + norm(dx + quarter_turn(dy))) / 2;
  const double smaller = larger > 0 ? std::abs(cross(dx, dy)) / larger : 0;
  return {std::max(larger / scale, least_stretch), std::max(smaller / scale, least_stretch)};
}

double mean_of(const Strains& strains, double area, const auto& of) {
  return parallel_sum(strains.areas.size(),
                      [&](std::size_t f) { return strains.areas[f] * of(strains.stretch[f]); }) /
         area;
}

void measure_strain(const Strains& strains, double area, Measures& measures) {
  const auto mean = [&](const auto& of) { return mean_of(strains, area, of); };
  double worst = 0;
  for (const Stretch& s : strains.stretch) worst = std::max(worst, std::abs(s.signed_strain()));
  measures["scale"] = strains.scale;
  measures["angle_error"] = mean([](const Stretch& s) { return s.larger / s.smaller; });
  measures["distortion"] = strains.distortion(area);
  measures["strain_mean_pct"] = 100 * mean([](const Stretch& s) { return std::abs(s.signed_strain()); });
  measures["strain_p99_pct"] = 100 * strains.quantile(0.99);
  measures["strain_max_pct"] = 100 * worst;
}

/// Per side: whether it is on an outline. The 2D coordinates alone decide, as for a reader of the file.
std::vector<std::uint8_t> find_outline(const Mesh& mesh, std::span<const Vec2> uv, double gap) {
  std::vector<std::uint8_t> outline(mesh.twin.size());
  parallel_each(outline.size(), [&](Index side) {
    const Index twin = mesh.twin[side];
    outline[side] = twin == none || norm(uv[side] - uv[next_side(twin)]) > gap ||
                    norm(uv[next_side(side)] - uv[twin]) > gap;
  });
  return outline;
}

void measure_outline(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> outline,
                     double area, double scale, Measures& measures) {
  const auto flat_length = [&](Index side) { return norm(uv[next_side(side)] - uv[side]); };
  double seam = 0;
  double mismatch = 0;
  double turning = 0;
  for (Index side = 0; side < outline.size(); ++side) {
    if (outline[side] == 0) continue;
    if (mesh.twin[side] < side) {
      seam += mesh.length(side);
      mismatch += std::abs(flat_length(side) - flat_length(mesh.twin[side]));
    }
    double angle = 0;
    for (Index corner = side;; corner = mesh.twin[previous_side(corner)]) {
      angle += std::abs(turn(uv[next_side(corner)] - uv[corner], uv[previous_side(corner)] - uv[corner]));
      if (outline[previous_side(corner)] != 0) break;
    }
    turning += std::abs(pi - angle);
  }
  measures["seam_length"] = seam / std::sqrt(area);
  measures["seam_mismatch_pct"] = seam > 0 && scale > 0 ? 100 * mismatch / scale / seam : 0;
  measures["outline_turns"] = turning / (2 * pi);
}

void measure_curvature(const Mesh& mesh, std::span<const std::uint8_t> outline, Measures& measures) {
  std::vector<double> angles(outline.size());
  parallel_each(angles.size(), [&](Index c) { angles[c] = corner_angle(mesh, c); });
  std::vector<double> sums(mesh.positions.size());
  for (Index c = 0; c < angles.size(); ++c)
    sums[tail(mesh.triangles, c)] += outline[c] != 0 ? -infinity : angles[c];
  double defect = 0;
  for (const double sum : sums) defect = sum > 0 ? std::max(defect, std::abs(2 * pi - sum)) : defect;
  measures["defect_max"] = defect;

  const double limit = std::cos(pi / 6);
  const double creased = parallel_sum(outline.size(), [&](Index side) {
    if (outline[side] != 0 || mesh.twin[side] > side) return 0;
    const Vec3 a = mesh.normal(side / 3);
    const Vec3 b = mesh.normal(mesh.twin[side] / 3);
    return dot(a, b) < limit * norm(a) * norm(b) ? 1 : 0;
  });
  const auto joined = static_cast<double>(std::count(outline.begin(), outline.end(), 0)) / 2;
  measures["creased_pct"] = joined > 0 ? 100 * creased / joined : 0;
}

}  // namespace

double Strains::quantile(double share) const {
  std::vector<std::pair<double, double>> faces(areas.size());
  parallel_each(faces.size(), [&](std::size_t f) {
    faces[f] = {std::abs(stretch[f].signed_strain()), areas[f]};
  });
  double wanted = share * std::accumulate(areas.begin(), areas.end(), 0.0);
  auto begin = faces.begin();
  for (auto end = faces.end(); end - begin > 1;) {  // Selection by weight: keep the half that holds it.
    const auto middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end);
    const double below =
        std::accumulate(begin, middle, 0.0, [](double sum, const auto& face) { return sum + face.second; });
    if (below >= wanted) {
      end = middle;
    } else {
      begin = middle;
      wanted -= below;
    }
  }
  return begin->first;
}

double Strains::distortion(double area) const {
  const double grown =
      mean_of(*this, area, [](const Stretch& s) { return s.larger * s.larger + s.smaller * s.smaller; });
  const double shrunk = mean_of(
      *this, area, [](const Stretch& s) { return 1 / (s.larger * s.larger) + 1 / (s.smaller * s.smaller); });
  return 2 * std::sqrt(grown * shrunk);
}

Strains strains_of(const Mesh& mesh, std::span<const Vec2> uv) {
  const std::size_t faces = mesh.triangles.size();
  Strains strains{1, std::vector<double>(faces), std::vector<Stretch>(faces)};
  const double area = parallel_sum(faces, [&](std::size_t f) { return strains.areas[f] = mesh.area(f); });
  if (!(area > 0)) throw Refused("the surface has no area");
  strains.scale = std::sqrt(
      parallel_sum(faces, [&](std::size_t f) { return std::abs(flat_orientation(uv, f)) / 2; }) / area);
  parallel_each(faces, [&](Index f) {
    if (strains.areas[f] > empty_face_share * area / static_cast<double>(faces)) {
      strains.stretch[f] = stretch_of(mesh, uv, f, strains.areas[f], strains.scale > 0 ? strains.scale : 1);
    } else {
      strains.areas[f] = 0;
    }
  });
  return strains;
}

Measures measure_layout(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam) {
  Measures measures;
  const Strains strains = strains_of(mesh, uv);
  const double area = std::accumulate(strains.areas.begin(), strains.areas.end(), 0.0);
  measure_strain(strains, area, measures);

  const LayoutFaults faults = find_faults(mesh, uv, seam);
  measures["faces"] = static_cast<double>(mesh.triangles.size());
  measures["flipped"] = static_cast<double>(faults.flipped.size());
  measures["overlapping"] = static_cast<double>(faults.overlapping.size());

  const Box<2> box = bounds_of(uv);
  const Vec2 size = box.size();
  const double flat_area = strains.scale * strains.scale * area;
  const double side = std::max(size[0], size[1]);
  measures["coverage_pct"] = size[0] * size[1] > 0 ? 100 * flat_area / (size[0] * size[1]) : 0;
  measures["square_coverage_pct"] = side > 0 ? 100 * flat_area / (side * side) : 0;
  measures["in_unit_square"] =
      std::min(box.low[0], box.low[1]) >= 0 && std::max(box.high[0], box.high[1]) <= 1 ? 1 : 0;

  const std::vector<std::uint8_t> outline = find_outline(mesh, uv, joint_gap * norm(size));
  const DisjointSets::Labels pieces = label_pieces(mesh.twin, outline);
  std::vector<double> piece_areas(pieces.count);
  for (std::size_t f = 0; f < pieces.of.size(); ++f) piece_areas[pieces.of[f]] += strains.areas[f];
  measures["pieces"] = pieces.count;
  measures["smallest_piece_pct"] = 100 * *std::min_element(piece_areas.begin(), piece_areas.end()) / area;
  measure_outline(mesh, uv, outline, area, strains.scale, measures);
  measure_curvature(mesh, outline, measures);
  return measures;
}

}  // namespace seamline
