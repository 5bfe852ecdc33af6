#include "io/obj/obj_writer.h"

#include <charconv>
#include <string>
#include <vector>

#include "base/edges.h"
#include "base/parallel.h"

namespace seamline {
namespace {

using Put = std::function<void(std::string_view)>;

constexpr std::size_t longest_number = 24;
constexpr std::size_t longest_line = 4 + 6 * (longest_number + 1);

template <class Number>
char* add(char* at, char separator, Number number) {
  *at++ = separator;
  return std::to_chars(at, at + longest_number, number).ptr;
}

template <std::size_t N>
char* add_point(char* at, std::string_view keyword, const std::array<double, N>& point) {
  at = std::copy(keyword.begin(), keyword.end(), at);
  for (const double coordinate : point) at = add(at, ' ', coordinate);
  return at;
}

/// Formats one batch of lines in parallel while the one before goes out.
template <class Format>
void put_lines(std::size_t count, const Put& put, const Format& format) {
  constexpr std::size_t batch_blocks = 4;
  struct Block {
    std::vector<char> text;
    std::size_t size = 0;
  };
  std::array<Block, batch_blocks> ready;
  std::array<Block, batch_blocks> fresh;
  for (std::size_t first = 0; first < count + batch_blocks * block_size; first += batch_blocks * block_size) {
    parallel_for(batch_blocks + 1, [&](std::size_t job) {
      if (job == 0) {
        for (const Block& block : ready) {
          if (block.size > 0) put({block.text.data(), block.size});
        }
        return;
      }
      Block& block = fresh[job - 1];
      const std::size_t begin = std::min(count, first + (job - 1) * block_size);
      const std::size_t end = std::min(count, begin + block_size);
      if (block.text.empty()) block.text.resize((end - begin) * longest_line);
      char* at = block.text.data();
      for (std::size_t i = begin; i < end; ++i) {
        at = format(at, i);
        *at++ = '\n';
      }
      block.size = at - block.text.data();
    });
    ready.swap(fresh);
  }
}

struct SharedPoints {
  std::vector<Index> of_corner;
  std::vector<Index> first_corner;
};

SharedPoints share_points(std::size_t vertex_count, std::span<const Triangle> triangles,
                          std::span<const Vec2> uv) {
  constexpr int longest_search = 64;  // A point written twice does no harm.
  SharedPoints points{std::vector<Index>(uv.size()), {}};
  std::vector<Index> latest(vertex_count, none);  // The points of each vertex form a list.
  std::vector<Index> earlier;
  for (Index corner = 0; corner < uv.size(); ++corner) {
    Index& first = latest[tail(triangles, corner)];
    Index point = first;
    for (int tried = 0; point != none && uv[points.first_corner[point]] != uv[corner]; ++tried) {
      point = tried < longest_search ? earlier[point] : none;
    }
    if (point == none) {
      earlier.push_back(first);
      first = point = static_cast<Index>(points.first_corner.size());
      points.first_corner.push_back(corner);
    }
    points.of_corner[corner] = point;
  }
  return points;
}

}  // namespace

void write_obj(std::span<const Vec3> positions, std::span<const Triangle> triangles, std::span<const Vec2> uv,
               const Put& put, const ObjExtras& extras) {
  if (!extras.header.empty()) put(extras.header);
  SharedPoints points;
  parallel_invoke(
      [&] {
        put_lines(positions.size(), put, [&](char* at, std::size_t v) {
          at = add_point(at, "v", positions[v]);
          return extras.colours.empty() ? at : add_point(at, "", extras.colours[v]);
        });
      },
      [&] { points = share_points(positions.size(), triangles, uv); });
  put_lines(points.first_corner.size(), put,
            [&](char* at, std::size_t i) { return add_point(at, "vt", uv[points.first_corner[i]]); });
  std::size_t done = 0;
  const auto put_faces_until = [&](std::size_t end) {
    put_lines(end - done, put, [&](char* at, std::size_t i) {
      *at++ = 'f';
      for (std::size_t k = 0; k < 3; ++k) {
        at = add(at, ' ', triangles[done + i][k] + 1);
        if (!uv.empty()) at = add(at, '/', points.of_corner[3 * (done + i) + k] + 1);
      }
      return at;
    });
    done = end;
  };
  for (const auto& [face, statements] : extras.before_face) {
    put_faces_until(face);
    put(statements);
  }
  put_faces_until(triangles.size());
  put_lines(extras.lines.size(), put, [&](char* at, std::size_t i) {
    *at++ = 'l';
    return add(add(at, ' ', extras.lines[i][0] + 1), ' ', extras.lines[i][1] + 1);
  });
}

}  // namespace seamline
