// What the tests of batches share.
#pragma once

#include "platform.h"

namespace seamline {

class Batches : public Platform {
 protected:
  /// How many cells of a strip make test.moody do each thing.
  enum Mood { crashes = 1, hangs = 2, hoards = 3, vanishes = 5, freezes = 7, is_killed = 11 };

  Batches() {
    write_graph(R"(<param name="zoom" type="length" default="10mm"/>
<read.mesh id="mesh" path="${input}" size="${zoom}"/><test.moody id="moody" in="mesh"/>
<unfold.mst id="net" in="moody"/><layout.pack id="packed" in="net"/><measure.layout in="packed"/>
<write.obj in="packed"/>)");
  }

  void write_mesh(const std::string& name, unsigned seed = 0) const {
    write(name, shapes::shaken(shapes::hills(3), seed, {0, 0, 0.01}).obj());
  }
  void write_moody(const std::string& name, Mood mood) const {
    write(name, shapes::flat_sheet(mood, 1).obj());
  }

  static std::string command(const std::string& arguments) {
    return R"("$SEAMLINE" batch graph.xml --plugin-path "$PROBE" )" + arguments;
  }
  Outcome batch(const std::string& arguments) const {
    return shell("rm -f runs; touch runs; " + command(arguments));
  }
  /// How many meshes the latest batch has got as far as test.moody.
  std::size_t runs() const {
    const std::string lines = read("runs");
    return std::count(lines.begin(), lines.end(), '\n');
  }

  nlohmann::json row(const std::string& mesh, const std::string& folder = "out") const {
    const nlohmann::json summary = json(folder + "/summary.json");
    for (const nlohmann::json& entry : summary.at("meshes")) {
      if (entry.at("mesh") == mesh) return entry;
    }
    throw std::runtime_error("the summary has no " + mesh);
  }
  std::string message(const std::string& mesh) const { return row(mesh).at("message"); }
};

}  // namespace seamline
