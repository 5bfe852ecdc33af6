#include "layout/sheets/room.h"

#include <fmt/format.h>

namespace seamline {
namespace {

/// The least length of a model, in allowances or tabs. Those of a shorter model would fill its inside.
constexpr double least_length = 3;

}  // namespace

double size_of(const Mesh& mesh) {
  const Vec3 sides = mesh.bounds().size();
  return std::max({sides[0], sides[1], sides[2]});
}

void require_room(const Mesh& mesh, double allowance, double tabs) {
  const double size = size_of(mesh);
  const bool sewn = allowance > 0;
  const double width = sewn ? allowance : tabs;
  if (size >= least_length * width) return;
  throw Refused(fmt::format(
      "the model is {:.3g} mm long, too small for {} of {:g} mm, which {} {:g} mm; give a larger --size, or "
      "say with --units what the file's numbers mean",
      size, sewn ? "a seam allowance" : "tabs", width, sewn ? "needs" : "need", least_length * width));
}

}  // namespace seamline
