#include "common/adapter.h"
#include "prepare/generate/solids.h"

namespace seamline {
namespace {

/// From a nanometre to a thousand kilometres, within which no product of sizes leaves the range of a double.
void declare_size(Declaration& d, const char* name, const char* fallback, const char* help,
                  const char* least = "1e-6mm") {
  d.length(name, fallback, help).min(least).max("1e9mm");
}

void declare_segments(Declaration& d, const char* help = "The edges around its widest circle.") {
  d.integer("segments", "60", help).min("3").max("1000000");
}

Index segments_of(const Context& context) { return static_cast<Index>(context.integer("segments")); }

Round round_of(const Context& context) {
  return {context.number("diameter"), context.number("height"), segments_of(context),
          context.boolean("closed")};
}

class Generator : public Node {
 public:
  void declare(Declaration& d) const final {
    declare_shape(d);
    d.output(Stage::mesh);
  }

  Surface run(const Context& context) const final {
    Solid solid = make(context);
    context.progress(1);
    const auto numbers = [](std::size_t count) {
      std::vector<Index> all(count);
      std::iota(all.begin(), all.end(), 1);
      return all;
    };
    const Surface surface = context.surface(std::move(solid.positions), std::move(solid.triangles));
    context.figure("faces", static_cast<double>(surface.triangles().size()));
    return surface.with(arrays::source_vertex, numbers(surface.positions().size()))
        .with(arrays::source_face, numbers(surface.triangles().size()));
  }

 private:
  virtual void declare_shape(Declaration& d) const = 0;
  virtual Solid make(const Context& context) const = 0;
};

class Sphere : public Generator {
  void declare_shape(Declaration& d) const override {
    d.help("Makes a geodesic sphere about the origin.");
    declare_size(d, "diameter", "100mm", "Through its vertices.");
    declare_segments(d, "The edges around it, rounded up to a multiple of 5. 5 gives an icosahedron.");
  }
  Solid make(const Context& context) const override {
    return make_sphere(context.number("diameter"), segments_of(context));
  }
};

class Cap : public Generator {
  void declare_shape(Declaration& d) const override {
    d.help("Makes a dome: the part of a sphere above the plane z = 0.");
    declare_size(d, "diameter", "100mm", "Of its rim.");
    declare_size(d, "height", "50mm", "Half the diameter gives a hemisphere.");
    declare_segments(d);
    d.boolean("closed", "false", "Close the base with a disk.");
  }
  Solid make(const Context& context) const override { return make_cap(round_of(context)); }
};

class Cylinder : public Generator {
  void declare_shape(Declaration& d) const override {
    d.help("Makes a cylinder that stands on the plane z = 0.");
    declare_size(d, "diameter", "100mm", "Through its vertices.");
    declare_size(d, "height", "100mm", "Along z.");
    declare_segments(d, "The edges around it.");
    d.boolean("closed", "false", "Close both ends with disks.");
  }
  Solid make(const Context& context) const override {
    return make_cone(round_of(context), context.number("diameter"));
  }
};

class Cone : public Generator {
  void declare_shape(Declaration& d) const override {
    d.help("Makes a cone that stands on the plane z = 0, pointed or cut off.");
    declare_size(d, "diameter", "100mm", "Of its base.");
    declare_size(d, "top-diameter", "0mm", "0 gives a point.", "0mm");
    declare_size(d, "height", "100mm", "Along z.");
    declare_segments(d, "The edges around it.");
    d.boolean("closed", "false", "Close its ends with disks.");
  }
  Solid make(const Context& context) const override {
    return make_cone(round_of(context), context.number("top-diameter"));
  }
};

class Torus : public Generator {
 public:
  void check(const Context& context) const override {
    if (2 * context.number("thickness") >= context.number("diameter"))
      throw std::runtime_error("thickness must be less than half the diameter, or there is no hole");
  }

 private:
  void declare_shape(Declaration& d) const override {
    d.help("Makes a ring about the origin and the z axis.");
    declare_size(d, "diameter", "100mm", "The outer one.");
    declare_size(d, "thickness", "30mm", "The diameter of its tube.");
    declare_segments(d, "The edges around the axis. The tube gets at least half as many.");
  }
  Solid make(const Context& context) const override {
    return make_torus(context.number("diameter"), context.number("thickness"), segments_of(context));
  }
};

class Cuboid : public Generator {
  void declare_shape(Declaration& d) const override {
    d.help("Makes a box that stands on the plane z = 0, about the z axis.");
    declare_size(d, "width", "100mm", "Along x.");
    declare_size(d, "depth", "100mm", "Along y.");
    declare_size(d, "height", "100mm", "Along z.");
    d.integer("segments", "1", "The edges along its longest side.").min("1").max("1000000");
    d.boolean("closed", "true", "Give it a top and a bottom.");
  }
  Solid make(const Context& context) const override {
    return make_box({context.number("width"), context.number("depth"), context.number("height")},
                    segments_of(context), context.boolean("closed"));
  }
};

SEAMLINE_NODE(Sphere, "generate.sphere");
SEAMLINE_NODE(Cap, "generate.cap");
SEAMLINE_NODE(Cylinder, "generate.cylinder");
SEAMLINE_NODE(Cone, "generate.cone");
SEAMLINE_NODE(Torus, "generate.torus");
SEAMLINE_NODE(Cuboid, "generate.box");

}  // namespace
}  // namespace seamline
