// Makes the models for the examples of variational cuts, in millimetres.
#include <fmt/format.h>

#include <cstdio>
#include <fstream>
#include <map>
#include <string>

#include <seamline/geometry/vec.hpp>

namespace seamline {
namespace {

/// A cube blown up to a sphere. Each of its sides has three panels, as groups, across those of its
/// neighbours.
std::string volleyball() {
  constexpr int cells = 24;
  constexpr double radius = 105;
  std::string points = "# A volleyball\n";
  std::string faces;
  std::map<std::array<int, 3>, std::size_t> numbers;
  const auto vertex = [&](int side, int i, int j) {
    std::array<int, 3> place{};
    place[side % 3] = side < 3 ? cells : 0;
    place[(side + 1) % 3] = i;
    place[(side + 2) % 3] = side < 3 ? j : cells - j;
    const auto [entry, fresh] = numbers.emplace(place, numbers.size() + 1);
    if (fresh) {
      Vec3 at{};
      for (int k = 0; k < 3; ++k) at[k] = std::tan(pi / 2 * (1.0 * place[k] / cells - 0.5));
      at = (radius / norm(at)) * at;
      points += fmt::format("v {:.4f} {:.4f} {:.4f}\n", at[0], at[1], at[2]);
    }
    return entry->second;
  };
  for (int side = 0; side < 6; ++side) {
    for (int i = 0; i < cells; ++i) {
      if (i % (cells / 3) == 0) faces += fmt::format("g panel{}\n", 3 * side + 3 * i / cells + 1);
      for (int j = 0; j < cells; ++j) {
        const std::array quad{vertex(side, i, j), vertex(side, i + 1, j), vertex(side, i + 1, j + 1),
                              vertex(side, i, j + 1)};
        faces += fmt::format("f {} {} {} {}\n", quad[0], quad[1], quad[2], quad[3]);
      }
    }
  }
  return points + faces;
}

/// The hood of a car, with y up. It is white, and red over the engine.
std::string hood() {
  constexpr int cells = 40;
  std::string text = "# A hood\n";
  for (int j = 0; j <= cells; ++j) {
    for (int i = 0; i <= cells; ++i) {
      const double across = 2.0 * i / cells - 1;
      const double along = 2.0 * j / cells - 1;
      const double heat = std::clamp(4 - 7 * std::hypot(across, along + 0.1), 0.0, 1.0);
      const double height = 60 * (1 - across * across) - 30 * (1 + along) * (1 + along) + 15 * heat;
      text += fmt::format("v {:.3f} {:.3f} {:.3f} 1 {:.3f} {:.3f}\n", across * (650 - 70 * along), height,
                          along * 500 - 80 * across * across, 1 - heat, 1 - heat);
    }
  }
  for (int j = 0; j < cells; ++j) {
    for (int v = j * (cells + 1) + 1; v < (j + 1) * (cells + 1); ++v)
      text += fmt::format("f {} {} {} {}\n", v, v + cells + 1, v + cells + 2, v + 1);
  }
  return text;
}

bool write(const std::string& path, const std::string& text) {
  std::ofstream file(path);
  file << text;
  file.close();
  return !file.fail();
}

}  // namespace
}  // namespace seamline

int main(int argc, char** argv) {
  using namespace seamline;
  if (argc != 3) {
    std::fputs("usage: make-examples VOLLEYBALL.obj HOOD.obj\n", stderr);
    return 2;
  }
  return write(argv[1], volleyball()) && write(argv[2], hood()) ? 0 : 1;
}
