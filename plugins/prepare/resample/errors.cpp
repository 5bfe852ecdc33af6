#include "prepare/resample/errors.h"

#include "prepare/resample/fit.h"

namespace seamline {
namespace {

/// The planes of a line weigh as much as a strip along it, this many new edges wide.
constexpr double boundary_strip = 2;
constexpr double inner_strip = 0.25;

/// The planes of a bevel count only where there are no others, so it shrinks to where its neighbours meet.
constexpr double bevel_weight = 1e-12;

/// Three steps with this damping come close to a corner, and leave a vertex on a plane where it is.
constexpr double damping = 1e-3;
constexpr int descent_steps = 3;

/// Each collapse also costs this much of its length to the fourth power, so flat regions thin out evenly.
constexpr double length_cost = 1e-6;

/// A collapse that leaves a thin face costs a multiple of its error, and of this much of its length to the
/// fourth.
constexpr double thin_cost = 1e-4;

/// A texture that slips along the surface costs this much of a surface that moves as far.
constexpr double slip_cost = 0.1;

/// A face whose texture is squeezed further against the mean, or that is thinner, would outweigh all others.
constexpr double most_texture_scale = 4;
constexpr double sliver = 1e-2;

/// Shares of the diagonal by which a vertex may miss its planes: through our rounding, and through a file's.
constexpr double exact_share = 1e-7;
constexpr double free_share = 5e-6;

}  // namespace

Errors::Errors(const AnchoredMesh& work, const Walls& walls, const Pictures& pictures, double spacing)
    : work_(work), uv_(pictures.uv), quadrics_(work.vertex_end()), areas_(work.vertex_end()) {
  const Mesh mesh = work.original().mesh();
  const Box<3> box = mesh.bounds();
  centre_ = 0.5 * (box.low + box.high);
  diagonal_ = norm(box.size());
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const Vec3 normal = unit_or_zero(mesh.normal(face));
    for (const Index v : mesh.triangles[face])
      add_plane(v, normal, mesh.area(face) / 3, walls.is_bevel(face));
  }
  for (Index h = 0; h < work.half_end(); ++h) {
    if (!work.is_line(h) || !work.has_face(h)) continue;
    const Index beyond = work.face(WorkMesh::opposite(h));
    const Vec3 upright =
        unit_or_zero(cross(work.normal(h), work.point(work.to(h)) - work.point(work.from(h))));
    const double weight = (beyond != none ? inner_strip : boundary_strip) * spacing * work.length(h) / 2;
    const bool on_bevel =
        (work.kind(h) & line::cuts) == 0 && (walls.is_bevel(work.face(h)) || walls.is_bevel(beyond));
    for (const Index v : {work.from(h), work.to(h)}) add_plane(v, upright, weight, on_bevel);
  }
  if (!uv_.empty()) add_textures(pictures);
}

void Errors::add_plane(Index v, const Vec3& normal, double weight, bool on_bevel) {
  quadrics_[v].add_plane(normal, dot(normal, work_.point(v) - centre_),
                         (on_bevel ? bevel_weight : 1) * weight);
  areas_[v] += weight;
}

/// Differences of texture coordinates count as the lengths that they stand for on each face.
void Errors::add_textures(const Pictures& pictures) {
  const Mesh mesh = work_.original().mesh();
  textures_.resize(quadrics_.size());
  const double largest = most_texture_scale * most_texture_scale *
                         squared_texture_scale(mesh, uv_, 0, static_cast<Index>(uv_.size()));
  for (Index first = 0; first < uv_.size(); first += 3) {
    const Vec3 normal = mesh.normal(first / 3);
    if (!pictures.shown[first / 3] ||
        norm(normal) <= sliver * std::pow(std::max(mesh.length(first), mesh.length(first + 1)), 2)) {
      continue;
    }
    std::array<Vec3, 2> gradients{};
    for (const Index corner : {first + 1, first + 2}) {
      const Vec3 across = mesh.corner(previous_side(corner)) - mesh.corner(next_side(corner));
      for (int k = 0; k < 2; ++k)
        gradients[k] += (uv_[corner][k] - uv_[first][k]) / dot(normal, normal) * cross(normal, across);
    }
    const Vec3 origin = mesh.corner(first) - centre_;
    const Vec2 offsets = uv_[first] - Vec2{dot(gradients[0], origin), dot(gradients[1], origin)};
    const double weight =
        slip_cost * std::min(squared_texture_scale(mesh, uv_, first, first + 3), largest) * norm(normal) / 6;
    for (const Index v : mesh.triangles[first / 3]) textures_[v].add_face(gradients, offsets, weight);
  }
}

bool Errors::is_bound(Index v) const {
  return work_.role(v) != WorkMesh::Role::free &&
         (work_.is_firm(v) || (!textures_.empty() && textures_[v].weight() > 0));
}

bool Errors::is_within(double share, const Quadric& quadric, const Vec3& point) const {
  return quadric(point - centre_) <= quadric.weight() * std::pow(share * diagonal_, 2);
}

bool Errors::is_free(Index h, const Vec3& point) const {
  return is_within(free_share, quadrics_[work_.from(h)] + quadrics_[work_.to(h)], point);
}

double Errors::distance(Index v, const Vec3& point) const {
  return quadrics_[v].weight() > 0 ? std::sqrt(quadrics_[v](point - centre_) / quadrics_[v].weight()) : 0;
}

std::vector<bool> Errors::exact_vertices() const {
  std::vector<bool> exact(quadrics_.size());
  for (Index v = 0; v < exact.size(); ++v) exact[v] = is_within(exact_share, quadrics_[v], work_.point(v));
  return exact;
}

void Errors::merge(Index gone, Index stays) {
  quadrics_[stays] = quadrics_[stays] + quadrics_[gone];
  areas_[stays] += areas_[gone];
  if (!textures_.empty()) textures_[stays] = textures_[stays] + textures_[gone];
}

/// A sum over the area gives up small parts such as ears, and a mean wastes faces on them. This lies between.
double Errors::cost_scale(Index h) const {
  const double area = areas_[work_.from(h)] + areas_[work_.to(h)];
  return area > 0 ? 1 / std::sqrt(area) : 0;
}

Quadric Errors::sum_at(Index h) const {
  const Quadric sum = quadrics_[work_.from(h)] + quadrics_[work_.to(h)];
  if (textures_.empty() || work_.role(work_.to(h)) != WorkMesh::Role::free) return sum;
  return sum + (textures_[work_.from(h)] + textures_[work_.to(h)]).at_best();
}

double Errors::cost(const Quadric& sum, Index h, const Vec3& point) const {
  const Vec3 a = point - work_.point(work_.from(h));
  const Vec3 b = point - work_.point(work_.to(h));
  double error = sum(point - centre_) + length_cost * dot(a - b, a - b) * (dot(a, a) + dot(b, b));
  // A free vertex that merges into one on a line takes its texture coordinates.
  if (!textures_.empty() && work_.role(work_.from(h)) == WorkMesh::Role::free && !work_.may_meet(h))
    error += textures_[work_.from(h)](point - centre_, value_at(uv_, work_.foot(work_.next(h))));
  return cost_scale(h) * error;
}

std::array<Choice, 4> Errors::choices(Index h) const {
  const Quadric sum = sum_at(h);
  const auto priced = [&](const Vec3& point, double share) {
    return Choice{point, share, cost(sum, h, point)};
  };
  const Vec3& start = work_.point(work_.from(h));
  const Vec3& end = work_.point(work_.to(h));
  const Vec3 middle = 0.5 * (start + end);
  if (!is_bound(work_.to(h))) {
    // From the better end if that is exact, so that a corner of planes stays where it is.
    const Vec3& better = sum(start - centre_) < sum(end - centre_) ? start : end;
    const Vec3& first =
        is_within(exact_share, sum, better) && !is_within(exact_share, sum, middle) ? better : middle;
    const Vec3 best = centre_ + sum.descend(first - centre_, damping, descent_steps);
    const double along = dot(best - start, end - start);
    const double share = along > 0 ? std::min(1.0, along / dot(end - start, end - start)) : 0;
    return {priced(best, share), priced(middle, 0.5), priced(start, 0), priced(end, 1)};
  }
  if (work_.role(work_.to(h)) != WorkMesh::Role::on_curve || !work_.is_line(h)) return {priced(end, 1)};
  const auto on_curve = [&](double share) { return priced(work_.on_curve(h, share).point, share); };
  return {on_curve(std::clamp(0.5 + sum.least_along(middle - centre_, end - start), 0.0, 1.0)), on_curve(0.5),
          priced(start, 0), priced(end, 1)};
}

double Errors::with_thinness(Index h, double cost, const Effect& effect) const {
  if (effect.keeps(fair_quality)) return cost;
  const double thinness = std::pow(std::min(fair_quality, effect.worst_before) / effect.worst_after, 2);
  return thinness * cost + cost_scale(h) * (thinness - 1) * thin_cost * std::pow(work_.length(h), 4);
}

}  // namespace seamline
