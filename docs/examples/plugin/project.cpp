// A flattener that looks at the surface along one axis.
#include <seamline/sdk.hpp>

class Project : public seamline::Flattener {
 public:
  void declare(seamline::Declaration& declaration) const override {
    declaration.help("Projects the surface onto a plane.");
    declaration.choice("axis", "x y z", "z", "The direction that points at the viewer.");
  }

  seamline::Surface flatten(const seamline::Surface& surface,
                            const seamline::Context& context) const override {
    const int axis = context.text("axis")[0] - 'x';
    const auto positions = surface.positions();
    std::vector<seamline::Vec2> uv;
    for (const seamline::Triangle& triangle : surface.triangles()) {
      for (const seamline::Index vertex : triangle) {
        uv.push_back({positions[vertex][(axis + 1) % 3], positions[vertex][(axis + 2) % 3]});
      }
    }
    return surface.with(seamline::arrays::uv, std::move(uv));
  }
};

SEAMLINE_NODE(Project, "flatten.example.project");
