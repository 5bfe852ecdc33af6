// Any bytes give a graph or a list of problems. The input is graph.xml, which may use itself, and list.txt.
#include "fuzz/scratch.h"
#include "graph/graph.h"
#include "prepare/seams/request.h"

namespace seamline::graph {
namespace {

/// The type t.all has a parameter of each type, named after it, and lists.
class TestCatalog : public Catalog {
 public:
  TestCatalog() {
    all_.name = "t.all";
    all_.output = Stage::seamed;
    all_.ports.push_back({"in", "", Stage::mesh, true, true});
    for (std::size_t i = 0; i < type_names().size(); ++i)
      add(type_names()[i], static_cast<Type>(i + 1), List::no);
    add("values", Type::integer, List::values);
    add("pairs", Type::angle, List::pairs);
    add("seams", Type::text, List::values);
  }

  const Schema& schema(const std::string& type) override {
    if (type != all_.name) throw BadValue("unknown node type");
    return all_;
  }

  std::string objection(const Schema& /*schema*/, const Values& values) override {
    try {
      parse_seam_request(values.at("seams").text);
      return "";
    } catch (const Refused& error) {
      return error.what();
    }
  }

 private:
  void add(const std::string& name, Type type, List list) {
    Parameter& parameter = all_.parameters.emplace_back();
    parameter.name = name;
    parameter.type = type;
    parameter.list = list;
    parameter.fallback = "";
    if (type == Type::choice) parameter.choices = {"one", "two"};
  }

  Schema all_;
};

}  // namespace
}  // namespace seamline::graph

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace seamline;
  static const Scratch scratch;
  static graph::TestCatalog catalog;
  const std::string bytes(data, data + size);
  if (bytes.find("dev") != std::string::npos || bytes.find("proc") != std::string::npos)
    return 0;  // Endless files.
  scratch.write("list.txt", bytes.substr(bytes.rfind('>') + 1));
  graph::Request request;
  request.file = scratch.write("graph.xml", bytes.substr(0, bytes.rfind('>') + 1));
  request.shipped_folder = scratch.path("");
  request.complete = size % 2 == 0;
  graph::Problems problems;
  const graph::Graph loaded = graph::load(request, catalog, problems);
  if (problems.empty() && graph::to_dot(loaded).empty()) std::abort();
  return 0;
}
