// Makes each piece a soap film within its outline, by one linear step.
#include <seamline/eigen.hpp>
#include <seamline/geometry/mesh/intrinsic.hpp>
#include <seamline/geometry/solve/poisson.hpp>
#include <seamline/sdk.hpp>

using namespace seamline;

class Smooth : public Node {
 public:
  void declare(Declaration& declaration) const override {
    declaration.help("Makes each piece a soap film within its outline.");
    declaration.input("in", Stage::mesh, "The surface, with any seams.");
    declaration.output(Stage::mesh);
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    const Mesh mesh = mesh_of(surface);
    EigenMesh matrices = to_eigen(surface);
    for (const Chart& chart : split_into_charts(mesh, surface.get(arrays::seam))) {
      std::vector<Index> rim;
      for (const Loop& loop : chart.loops) rim.insert(rim.end(), loop.vertices.begin(), loop.vertices.end());
      if (rim.empty()) throw Refused(describe(chart, mesh) + " has no outline");
      const SymmetricMatrix laplacian = cotan_laplacian(intrinsic_of(chart, mesh));
      const DirichletSolver solver(laplacian, rim);
      for (int axis = 0; axis < 3; ++axis) {
        std::vector<double> held;
        for (const Index v : rim) held.push_back(mesh.positions[chart.vertices[v]][axis]);
        const std::vector<double> film = solver.extend(laplacian, held);
        for (std::size_t v = 0; v < film.size(); ++v) matrices.vertices(chart.vertices[v], axis) = film[v];
      }
    }
    return from_eigen(surface, matrices);
  }
};

SEAMLINE_NODE(Smooth, "prepare.example.smooth");
