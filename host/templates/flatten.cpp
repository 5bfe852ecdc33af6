// A flattener to start from. It has another lay the pieces flat, and then gives each its true area.
#include <cmath>
#include <seamline/sdk.hpp>

namespace {

using seamline::Index;
using seamline::Vec2;
using seamline::Vec3;
namespace arrays = seamline::arrays;

/// Twice the area of a triangle in space.
double double_area(const Vec3& a, const Vec3& b, const Vec3& c) {
  const Vec3 u{b[0] - a[0], b[1] - a[1], b[2] - a[2]};
  const Vec3 v{c[0] - a[0], c[1] - a[1], c[2] - a[2]};
  return std::hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]);
}

Vec3 in_space(const Vec2& point) { return {point[0], point[1], 0}; }

class MyFlattener : public seamline::Flattener {
 public:
  void declare(seamline::Declaration& declaration) const override {
    declaration.help("Flattens with another node, and gives each piece its true area.");
    declaration.node("start", "flatten", "flatten.isometric", "The flattener to start from.");
    declaration.share("ease", "0%", "How much longer and wider than that each piece is made.").min("-50%");
  }

  /// Returns the surface with `uv`: row 3f + k is the place of corner k of face f, in millimetres.
  seamline::Surface flatten(const seamline::Surface& seamed,
                            const seamline::Context& context) const override {
    const seamline::Surface flat = context.call(context.text("start"), {{"in", seamed}}).surface;
    const auto positions = flat.positions();
    const auto triangles = flat.triangles();
    const auto piece = flat.get(arrays::piece);
    const auto given = flat.get(arrays::uv);
    std::vector<Vec2> uv(given.begin(), given.end());

    std::map<Index, double> true_area;
    std::map<Index, double> flat_area;
    for (std::size_t f = 0; f < triangles.size(); ++f) {
      const auto [a, b, c] = triangles[f];
      true_area[piece[f]] += double_area(positions[a], positions[b], positions[c]);
      flat_area[piece[f]] +=
          double_area(in_space(uv[3 * f]), in_space(uv[3 * f + 1]), in_space(uv[3 * f + 2]));
    }
    context.progress(0.5);  // In long work, call this ten times a second: it also answers Ctrl-C.

    const double ease = 1 + context.number("ease");
    for (std::size_t corner = 0; corner < uv.size(); ++corner) {
      const Index own = piece[corner / 3];
      const double factor = flat_area[own] > 0 ? ease * std::sqrt(true_area[own] / flat_area[own]) : 1;
      uv[corner] = {factor * uv[corner][0], factor * uv[corner][1]};
    }
    context.figure("pieces", static_cast<double>(true_area.size()));  // For report.json.
    return flat.with(arrays::uv, std::move(uv));
  }
};

SEAMLINE_NODE(MyFlattener, "@TYPE@");

}  // namespace
