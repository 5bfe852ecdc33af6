// A flattener to start from: Levy et al., "Least Squares Conformal Maps" (2002), on Eigen.
#include <Eigen/SparseCholesky>
#include <seamline/eigen.hpp>
#include <seamline/geometry/mesh/intrinsic.hpp>
#include <seamline/sdk.hpp>

namespace {

using namespace seamline;
using Complex = std::complex<double>;

/// The place of each vertex of a piece, as x + iy, at the piece's true area.
Eigen::VectorXcd conformal_map(const Chart& chart, const Mesh& mesh) {
  const auto [vertices, faces] = to_eigen(chart, mesh);
  const Intrinsic shape = intrinsic_of(chart, mesh);  // The sides' lengths, with some area for every face.
  // A face keeps its angles if its corners, each times the side across from it, add up to 0.
  std::vector<Eigen::Triplet<Complex>> terms;
  double area = 0;
  int row = 0;
  for (; row < faces.rows(); ++row) {
    const auto [a, b, c] = shape.lengths[row];
    const double own = triangle_area(shape.lengths[row]);
    const Complex tip((a * a + c * c - b * b) / (2 * a), 2 * own / a);
    const std::array<Complex, 3> across{tip - a, -tip, a};
    for (int k = 0; k < 3; ++k) terms.emplace_back(row, faces(row, k), across[k] / std::sqrt(own));
    area += own;
  }
  // Two more rows pin vertices that lie far apart, to 0 and to 1.
  std::array<int, 2> pins{};
  for (int k = 0; k < 2; ++k) {
    (vertices.rowwise() - vertices.row(pins[1 - k])).rowwise().squaredNorm().maxCoeff(&pins[k]);
    terms.emplace_back(row++, pins[k], 1e3);
  }
  Eigen::SparseMatrix<Complex> rows(row, vertices.rows());
  rows.setFromTriplets(terms.begin(), terms.end());
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<Complex>> solver(rows.adjoint() * rows);
  if (solver.info() != Eigen::Success) throw Refused(describe(chart, mesh) + " has no conformal map");
  const Eigen::VectorXcd z = solver.solve(Eigen::VectorXcd::Unit(vertices.rows(), pins[1]));

  double flat_area = 0;
  for (const auto& [a, b, c] : chart.triangles)
    flat_area += std::imag(std::conj(z[b] - z[a]) * (z[c] - z[a])) / 2;
  return std::sqrt(area / flat_area) * z;
}

class MyFlattener : public Flattener {
 public:
  void declare(Declaration& declaration) const override {
    declaration.help("Lays each piece flat by a least-squares conformal map.");
    declaration.share("ease", "0%", "How much longer and wider than its true size each piece is made.")
        .min("-50%");
  }

  /// Returns the surface with `uv`: row 3f + k is the place of corner k of face f, in millimetres.
  Surface flatten(const Surface& seamed, const Context& context) const override {
    const Mesh mesh = mesh_of(seamed);
    const std::vector<Chart> charts = split_into_charts(mesh, seamed.get(arrays::seam));
    std::vector<Vec2> uv(3 * mesh.triangles.size());
    for (std::size_t i = 0; i < charts.size(); ++i) {
      const Chart& chart = charts[i];
      if (chart.loops.empty() || chart.genus() > 0)
        throw Refused(describe(chart, mesh) + " needs more seams");
      const Eigen::VectorXcd z = (1 + context.number("ease")) * conformal_map(chart, mesh);
      for (Index corner = 0; corner < 3 * chart.faces.size(); ++corner) {
        const Complex place = z[tail(chart.triangles, corner)];
        uv[chart.mesh_side(corner)] = {place.real(), place.imag()};
      }
      context.progress((i + 1.0) / charts.size());  // It also answers Ctrl-C.
    }
    context.figure("pieces", static_cast<double>(charts.size()));  // For report.json.
    return seamed.with(arrays::uv, std::move(uv));
  }
};

SEAMLINE_NODE(MyFlattener, "@TYPE@");

}  // namespace
