#include "cut/repair/vertices.h"

#include <set>

namespace seamline {
namespace {

[[noreturn]] void refuse_vertex(const char* parameter, std::int64_t number) {
  throw Refused(fmt::format("'{}' names vertex {}, but no face has that vertex", parameter, number));
}

}  // namespace

std::vector<double> values_at_vertices(const Surface& surface, const Context& context, const char* name,
                                       double otherwise) {
  const Mesh mesh = mesh_of(surface);
  std::map<std::int64_t, double> given;
  for (const auto& [number, value] : context.pairs(name)) given[current_number(surface, number)] = value;
  std::vector<double> values(mesh.positions.size(), otherwise);
  std::set<std::int64_t> used;
  for (const Triangle& t : mesh.triangles) {
    for (const Index v : t) {
      const auto found = given.find(mesh.number(v));
      if (found == given.end() || found->first == 0) continue;
      values[v] = found->second;
      used.insert(found->first);
    }
  }
  for (const auto& [number, value] : given) {
    if (!used.contains(number)) refuse_vertex(name, number);
  }
  return values;
}

Index vertex_numbered(const Surface& surface, std::int64_t number, const char* parameter) {
  const Mesh mesh = mesh_of(surface);
  const std::int64_t wanted = current_number(surface, number);
  for (const Triangle& t : mesh.triangles) {
    for (const Index v : t) {
      if (mesh.number(v) == wanted) return v;
    }
  }
  refuse_vertex(parameter, number);
}

}  // namespace seamline
