#include "support/shapes.h"

#include <map>
#include <random>

#include "io/obj/obj_writer.h"

namespace seamline::shapes {
namespace {

/// The faces between full and empty unit cells, each split `fine` times each way.
Model voxels(const std::array<int, 3>& size, int fine, const std::function<bool(int, int, int)>& full) {
  const auto inside = [&](const std::array<int, 3>& c) {
    return c[0] >= 0 && c[1] >= 0 && c[2] >= 0 && c[0] < size[0] && c[1] < size[1] && c[2] < size[2] &&
           full(c[0], c[1], c[2]);
  };
  Model all;
  for (int i = 0; i < 6 * size[0] * size[1] * size[2]; ++i) {
    const int axis = i % 3;
    const int up = i / 3 % 2;
    const std::array<int, 3> cell{i / 6 % size[0], i / 6 / size[0] % size[1], i / 6 / size[0] / size[1]};
    std::array<int, 3> next = cell;
    next[axis] += 2 * up - 1;
    if (!inside(cell) || inside(next)) continue;
    const Model side = sheet(fine, fine, [&](double s, double t) {
      Vec3 p{1.0 * cell[0], 1.0 * cell[1], 1.0 * cell[2]};
      p[axis] += up;
      p[(axis + 2 - up) % 3] += s;
      p[(axis + 1 + up) % 3] += t;
      return p;
    });
    all = joined(std::move(all), side, {});
  }
  return welded(all);
}

}  // namespace

Mesh Model::mesh() const {
  std::vector<Index> fresh = find_twins(triangles, positions.size());
  if (fresh != twin) twin = std::move(fresh);
  return {positions, triangles, twin, {}};
}

std::string Model::obj() const {
  std::string text;
  write_obj(positions, triangles, {}, [&](std::string_view part) { text += part; });
  return text;
}

Model sheet(int columns, int rows, const Surface& at, const std::function<bool(int, int)>& keep) {
  Model model;
  for (int j = 0; j <= rows; ++j) {
    for (int i = 0; i <= columns; ++i) {
      const auto a = static_cast<Index>(model.positions.size());
      const Index b = a + columns + 1;
      model.positions.push_back(at(1.0 * i / columns, 1.0 * j / rows));
      if (i == columns || j == rows || (keep && !keep(i, j))) continue;
      model.triangles.push_back({a, a + 1, b + 1});
      model.triangles.push_back({a, b + 1, b});
    }
  }
  return model;
}

Model flat_sheet(int columns, int rows) {
  return sheet(columns, rows, [&](double s, double t) { return Vec3{s * columns, t * rows, 0}; });
}

Model hills(int cells) {
  return sheet(cells, cells, [](double s, double t) {
    return Vec3{1.3 * s, t, 0.2 * std::sin(5 * s + 1) * std::cos(3 * t + s)};
  });
}

Model cap(int rings, double polar_angle) {
  Model model{{{0, 0, 1}}, {}, {}};
  const auto vertex = [](int ring, int i) {
    return static_cast<Index>(ring == 0 ? 0 : 1 + 3 * ring * (ring - 1) + i % (6 * ring));
  };
  for (int r = 1; r <= rings; ++r) {
    const double polar = polar_angle * r / rings;
    for (int i = 0; i < 6 * r; ++i) {
      const Vec2 around = std::sin(polar) * direction(2 * pi * i / (6 * r));
      model.positions.push_back({around[0], around[1], std::cos(polar)});
      const int inner = i - i / r;
      model.triangles.push_back({vertex(r, i), vertex(r, i + 1), vertex(r - 1, inner)});
      if (i % r != r - 1)
        model.triangles.push_back({vertex(r - 1, inner), vertex(r, i + 1), vertex(r - 1, inner + 1)});
    }
  }
  return model;
}

Model half_octahedron() {
  return {{{0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}},
          {{0, 1, 2}, {0, 2, 3}, {0, 3, 4}, {0, 4, 1}},
          {}};
}

Model tube(int around, int along, double height, const std::function<double(double)>& profile) {
  return welded(sheet(around, along, [&](double s, double t) {
    const Vec2 p = profile(t) * direction(2 * pi * s);
    return Vec3{p[0], p[1], height * t};
  }));
}

Model torus(int around, int across) {
  return welded(sheet(around, across, [](double s, double t) {
    const Vec2 p = (1 + 0.4 * std::cos(2 * pi * t)) * direction(2 * pi * s);
    return Vec3{p[0], p[1], 0.4 * std::sin(2 * pi * t)};
  }));
}

Model cube() {
  return voxels({1, 1, 1}, 1, [](int, int, int) { return true; });
}

Model sphere(int cells) {
  Model model = voxels({1, 1, 1}, cells, [](int, int, int) { return true; });
  for (Vec3& p : model.positions) {
    for (double& x : p) x = std::tan((x - 0.5) * pi / 2);
    p = (1 / norm(p)) * p;
  }
  return model;
}

Model urchin(int cells) {
  Model model = sphere(cells);
  for (Vec3& p : model.positions)
    p = (1 + 1.2 * std::pow(p[0], 12) + 0.9 * std::pow(p[1], 12) + 0.6 * std::pow(p[2], 12)) * p;
  return model;
}

Model pretzel(int genus) {
  return voxels({2 * genus + 1, 3, 1}, 4, [](int x, int y, int) { return y != 1 || x % 2 == 0; });
}

Model welded(const Model& model) {
  Model result;
  std::map<std::array<long, 3>, Index> places;
  for (Triangle t : model.triangles) {
    for (Index& v : t) {
      const Vec3 p = 1e7 * model.positions[v];
      const auto [entry, fresh] =
          places.emplace(std::array{std::lround(p[0]), std::lround(p[1]), std::lround(p[2])}, places.size());
      if (fresh) result.positions.push_back(model.positions[v]);
      v = entry->second;
    }
    if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0]) result.triangles.push_back(t);
  }
  return result;
}

Model joined(Model a, const Model& b, const Vec3& offset) {
  const auto first = static_cast<Index>(a.positions.size());
  for (const Vec3& p : b.positions) a.positions.push_back(p + offset);
  for (const Triangle& t : b.triangles) a.triangles.push_back({t[0] + first, t[1] + first, t[2] + first});
  return a;
}

Model without_faces(Model model, const std::function<bool(const Vec3& centre)>& drop) {
  const std::vector<Vec3>& p = model.positions;
  std::erase_if(model.triangles,
                [&](const Triangle& t) { return drop((1.0 / 3) * (p[t[0]] + p[t[1]] + p[t[2]])); });
  return model;
}

Model disguised(const Model& model, unsigned seed, double scale) {
  std::mt19937 random(seed);
  std::vector<Index> renamed(model.positions.size());
  std::iota(renamed.begin(), renamed.end(), 0);
  std::shuffle(renamed.begin(), renamed.end(), random);
  const Vec2 first = direction(1 + seed);
  const Vec2 second = direction(2.0 * seed + 0.3);
  Model result{model.positions, {}, {}};
  for (std::size_t v = 0; v < renamed.size(); ++v) {
    const Vec3& p = model.positions[v];
    const Vec2 xy = in_frame({p[0], p[1]}, first);
    const Vec2 yz = in_frame({xy[1], p[2]}, second);
    result.positions[renamed[v]] = scale * Vec3{xy[0] + 3, yz[0] - 2, yz[1] + 5};
  }
  for (const Triangle& t : model.triangles) {
    const auto k = random() % 3;
    result.triangles.push_back({renamed[t[k]], renamed[t[(k + 1) % 3]], renamed[t[(k + 2) % 3]]});
  }
  std::shuffle(result.triangles.begin(), result.triangles.end(), random);
  return result;
}

Model shaken(Model model, unsigned seed, const Vec3& amount) {
  std::mt19937 random(seed);
  for (Vec3& p : model.positions) {
    for (int k = 0; k < 3; ++k) p[k] += amount[k] * std::uniform_real_distribution(-1.0, 1.0)(random);
  }
  return model;
}

}  // namespace seamline::shapes
