// Edge collapses in the order of their quadric error: Garland and Heckbert, "Surface Simplification Using
// Quadric Error Metrics", 1997. Lines add planes that stand upright on their faces, and their vertices stay
// on them.
#include "prepare/resample/edge_queue.h"
#include "prepare/resample/fit.h"
#include "prepare/resample/planes.h"
#include "prepare/resample/quadric.h"

namespace seamline {
namespace {

/// The planes of a line weigh as much as a strip along it, this many new edges wide.
constexpr double boundary_strip = 2;
constexpr double inner_strip = 0.25;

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

/// A vertex that is nearer to all its planes than this share of the diagonal lies on them.
constexpr double exact_share = 1e-7;

/// The share of the work that the collapses are.
constexpr double collapsing_share = 0.7;

class Simplifier {
 public:
  Simplifier(AnchoredMesh& work, Clearance& clearance, std::span<const Vec2> uv, double spacing)
      : work_(work),
        clearance_(clearance),
        uv_(uv),
        quadrics_(work.vertex_end()),
        waiting_(work.vertex_end()),
        queue_(work.half_end() / 2) {
    const Mesh mesh = work.original().mesh();
    const Box<3> box = mesh.bounds();
    centre_ = 0.5 * (box.low + box.high);
    diagonal_ = norm(box.size());
    for (Index face = 0; face < mesh.triangles.size(); ++face) {
      const Vec3 normal = unit_or_zero(mesh.normal(face));
      for (const Index v : mesh.triangles[face]) add_plane(v, normal, mesh.area(face) / 3);
    }
    for (Index h = 0; h < work.half_end(); ++h) {
      if (!work.is_line(h) || !work.has_face(h)) continue;
      const Vec3 upright =
          unit_or_zero(cross(work.normal(h), work.point(work.to(h)) - work.point(work.from(h))));
      const double strip = work.has_face(WorkMesh::opposite(h)) ? inner_strip : boundary_strip;
      for (const Index v : {work.from(h), work.to(h)})
        add_plane(v, upright, strip * spacing * work.length(h) / 2);
    }
    if (!uv.empty()) add_textures();
  }

  void run(std::size_t faces, const Progress& progress) {
    const auto excess = static_cast<double>(work_.face_count() - faces);
    std::size_t steps = 0;
    const auto tick = [&] {
      if (steps++ % 256 == 0) progress(1 - static_cast<double>(work_.face_count() - faces) / excess);
    };
    for (std::size_t before = 0; work_.face_count() > faces && work_.face_count() != before;) {
      before = work_.face_count();
      for (Index h = 0; h < work_.half_end(); h += 2) {
        tick();
        if (work_.has_half(h)) offer(h / 2);
      }
      while (work_.face_count() > faces && !queue_.empty()) {
        tick();
        clearance_.refresh();
        attempt(queue_.top());
      }
    }
  }

  /// The vertices that lie on all the planes that they stand for, such as those of a box.
  std::vector<bool> exact_vertices() const {
    std::vector<bool> exact(quadrics_.size());
    for (Index v = 0; v < exact.size(); ++v) exact[v] = is_exact(quadrics_[v], work_.point(v));
    return exact;
  }

 private:
  struct Choice {
    Place place;
    double cost = infinity;
  };

  bool is_exact(const Quadric& quadric, const Vec3& point) const {
    return quadric(point - centre_) <= quadric.weight() * std::pow(exact_share * diagonal_, 2);
  }

  void add_plane(Index v, const Vec3& normal, double weight) {
    quadrics_[v].add_plane(normal, dot(normal, work_.point(v) - centre_), weight);
  }

  /// Differences of texture coordinates count as the lengths that they stand for on each face.
  void add_textures() {
    const Mesh mesh = work_.original().mesh();
    textures_.resize(quadrics_.size());
    const double largest = most_texture_scale * most_texture_scale *
                           squared_texture_scale(mesh, uv_, 0, static_cast<Index>(uv_.size()));
    for (Index first = 0; first < uv_.size(); first += 3) {
      const Vec3 normal = mesh.normal(first / 3);
      if (norm(normal) <= sliver * std::pow(std::max(mesh.length(first), mesh.length(first + 1)), 2))
        continue;
      std::array<Vec3, 2> gradients{};
      for (const Index corner : {first + 1, first + 2}) {
        const Vec3 across = mesh.corner(previous_side(corner)) - mesh.corner(next_side(corner));
        for (int k = 0; k < 2; ++k)
          gradients[k] += (uv_[corner][k] - uv_[first][k]) / dot(normal, normal) * cross(normal, across);
      }
      const Vec3 origin = mesh.corner(first) - centre_;
      const Vec2 offsets = uv_[first] - Vec2{dot(gradients[0], origin), dot(gradients[1], origin)};
      const double weight = slip_cost *
                            std::min(squared_texture_scale(mesh, uv_, first, first + 3), largest) *
                            norm(normal) / 6;
      for (const Index v : mesh.triangles[first / 3]) textures_[v].add_face(gradients, offsets, weight);
    }
  }

  /// How far the texture slips if the free vertex from(h) merges into to(h), which stays.
  double slip_into(Index h) const {
    if (uv_.empty() || work_.role(work_.from(h)) != WorkMesh::Role::free) return 0;
    return textures_[work_.from(h)](work_.point(work_.to(h)) - centre_,
                                    value_at(uv_, work_.foot(work_.next(h))));
  }

  /// A sum over the area gives up small parts such as ears, and a mean wastes faces on them. This lies
  /// between.
  double cost_scale(Index h) const {
    const double area = quadrics_[work_.from(h)].weight() + quadrics_[work_.to(h)].weight();
    return area > 0 ? 1 / std::sqrt(area) : 0;
  }

  /// Where the merged vertex could go, each with its error. Those that do not apply cost infinitely much.
  std::array<Choice, 4> choices(Index h) const {
    Quadric sum = quadrics_[work_.from(h)] + quadrics_[work_.to(h)];
    if (!uv_.empty() && work_.role(work_.to(h)) == WorkMesh::Role::free)
      sum = sum + (textures_[work_.from(h)] + textures_[work_.to(h)]).at_best();
    const Place start = work_.place(h);
    const Place end = work_.place(WorkMesh::opposite(h));
    const Vec3 edge = end.point - start.point;
    const double scale = cost_scale(h);
    const auto priced = [&](const Place& place, double extra = 0) {
      const Vec3 a = place.point - start.point;
      const Vec3 b = place.point - end.point;
      extra += length_cost * dot(edge, edge) * (dot(a, a) + dot(b, b));
      return Choice{place, scale * (sum(place.point - centre_) + extra)};
    };
    if (!work_.may_meet(h)) return {priced(end, slip_into(h))};
    const Vec3 middle = 0.5 * (start.point + end.point);
    if (!work_.is_line(h)) {
      // From the better end if that is exact, so that a corner of planes stays where it is.
      const Vec3& better = sum(start.point - centre_) < sum(end.point - centre_) ? start.point : end.point;
      const Vec3& first = is_exact(sum, better) && !is_exact(sum, middle) ? better : middle;
      return {priced({centre_ + sum.descend(first - centre_, damping, descent_steps)}), priced({middle}),
              priced(start), priced(end)};
    }
    const double share = std::clamp(0.5 + sum.least_along(middle - centre_, edge), 0.0, 1.0);
    const double t = start.t + share * (end.t - start.t);
    return {priced({work_.original().point_on(work_.curve(h), t), t}), priced(start), priced(end)};
  }

  /// Queues an edge at the least that it can cost. Its effect on the faces is looked at only when it is due.
  void offer(Index edge) {
    const Index h = work_.from_looser_end(2 * edge);
    const WorkMesh::Role role = work_.role(work_.from(h));
    if (role == WorkMesh::Role::corner || (role == WorkMesh::Role::on_curve && !work_.is_line(h)))
      return queue_.erase(edge);
    double least = infinity;
    for (const Choice& choice : choices(h)) least = std::min(least, choice.cost);
    queue_.set(edge, least);
  }

  Choice best_choice(Index h, double due) const {
    std::array<Choice, 4> all = choices(h);
    const auto cheaper = [](const Choice& a, const Choice& b) { return a.cost < b.cost; };
    for (auto* next = all.begin(); next != all.end(); ++next)  // std::stable_sort() would allocate.
      std::rotate(std::upper_bound(all.begin(), next, *next, cheaper), next, next + 1);
    Choice best;
    for (Choice choice : all) {
      if (choice.cost >= best.cost) break;
      const Effect effect = work_.effect_of_collapse(h, choice.place.point);
      if (effect.folds) continue;
      if (!effect.keeps(fair_quality)) {
        const double thinness = std::pow(std::min(fair_quality, effect.worst_before) / effect.worst_after, 2);
        choice.cost = thinness * choice.cost +
                      cost_scale(h) * (thinness - 1) * thin_cost * std::pow(work_.length(h), 4);
      }
      if (choice.cost < best.cost && (choice.cost > due || clearance_.obstacle(change_of_collapse(
                                                               work_, h, choice.place.point)) == none)) {
        best = choice;
      }
    }
    return best;
  }

  void attempt(const EdgeQueue::Entry& entry) {
    const Index h = work_.from_looser_end(2 * entry.edge);
    const Index stays = work_.to(h);
    const Choice choice = work_.may_collapse(h) ? best_choice(h, entry.cost) : Choice{};
    if (choice.cost > entry.cost) {
      choice.cost < infinity ? queue_.set(entry.edge, choice.cost) : queue_.erase(entry.edge);
      waiting_[work_.from(h)].push_back(entry.edge);
      waiting_[stays].push_back(entry.edge);
      return;
    }
    quadrics_[stays] = quadrics_[stays] + quadrics_[work_.from(h)];
    if (!uv_.empty()) textures_[stays] = textures_[stays] + textures_[work_.from(h)];
    const Index o = WorkMesh::opposite(h);
    const std::array nearby{h, work_.next(h), work_.next(work_.next(h)), work_.next(o),
                            work_.next(work_.next(o))};
    clearance_.record(change_of_collapse(work_, h, choice.place.point));
    work_.collapse_to(h, choice.place);
    for (const Index half : nearby) {
      if (!work_.has_half(half)) queue_.erase(half / 2);
    }
    waiting_[stays].clear();
    work_.around(stays, [&](Index out) {
      offer(out / 2);
      std::vector<Index>& edges = waiting_[work_.to(out)];
      for (const Index edge : edges) {
        if (work_.has_half(2 * edge)) offer(edge);
      }
      edges.clear();
    });
  }

  AnchoredMesh& work_;
  Clearance& clearance_;
  std::span<const Vec2> uv_;
  Vec3 centre_{};
  double diagonal_ = 0;
  std::vector<Quadric> quadrics_;
  std::vector<TextureQuadric> textures_;     ///< Empty without a texture. Used only for free vertices.
  std::vector<std::vector<Index>> waiting_;  ///< Per vertex: its edges that the faces around them held back.
  EdgeQueue queue_;
};

}  // namespace

Resampled simplify(const Source& source, const SimplifyOptions& options) {
  require_oriented_edges(source.mesh);
  const double spacing = equilateral_side(surface_area(source.mesh), options.faces);
  const std::vector<Lines> lines = find_lines(source);
  return with_fewest_borders_lost(
      lines, options.faces, [&](Lines given_up, bool last) -> std::optional<Resampled> {
        options.progress(0);
        const Original original(source.mesh, lines, {given_up, spacing});
        if (!last && original.corner_count() > 3 * options.faces) return std::nullopt;
        options.progress(0);
        AnchoredMesh work(original);
        const auto uv = (given_up & line::texture) == 0 ? source.uv : std::span<const Vec2>();
        Clearance clearance(work, original.mesh());
        Simplifier simplifier(work, clearance, uv, spacing);
        simplifier.run(options.faces, [&](double share) { options.progress(collapsing_share * share); });
        fit_to_original(work, clearance, simplifier.exact_vertices(), [&](double share) {
          options.progress(collapsing_share + (1 - collapsing_share) * share);
        });
        Resampled result = carry_over(source, work, options.progress);
        if (!uv.empty()) fit_texture(work, uv, result, options.progress);
        const std::vector<Vec3> fitted = result.mesh.positions;
        const auto crossings = [&] {
          return crossing_faces({result.mesh.positions, result.mesh.triangles},
                                exact_share * norm(source.mesh.bounds().size()));
        };
        const std::vector<Index> before = crossings();
        restore_planes(source.mesh, result.mesh);
        if (!std::ranges::includes(before, crossings())) result.mesh.positions = fitted;
        return result;
      });
}

}  // namespace seamline
