// Built-in plugins have nothing that one from outside lacks.
#include "platform.h"

namespace seamline {
namespace {

using Outside = Platform;

std::vector<double> numbers_in(std::string obj) {
  std::ranges::replace_if(
      obj, [](char c) { return std::string_view("vtf/").find(c) != std::string_view::npos; }, ' ');
  std::istringstream words(obj);
  return {std::istream_iterator<double>(words), {}};
}

TEST_F(Outside, ABuiltInPluginOfEachKindBuildsFromTheInstallationAndGivesTheSameLayout) {
  if (sanitized) GTEST_SKIP() << "the plugins would lack the sanitizers' flags";
  write("m.obj", shapes::shaken(shapes::hills(12), 1, {0.01, 0.01, 0.01}).obj());
  write_graph(R"(<read.mesh id="m" path="m.obj" size="100mm"/><cut.darts id="cut" in="m" count="2"/>
<flatten.spring id="flat" in="cut"/><fit.embed id="fit" in="flat"/><unfold.mst id="net" in="fit"/>
<write.obj in="flat" path="flat.obj"/><write.obj in="net" path="net.obj"/>)");
  ASSERT_THAT(shell(R"sh(set -e
cmake --install "$BUILD" --prefix prefix
prefix/bin/seamline run graph.xml -o own
cp -r "$SOURCE"/tests/platform/outside project; mkdir copy
echo 'include(common/built_in.cmake)' > copy/CMakeLists.txt
for folder in common cut/repair cut/darts flatten/tools flatten/spring fit/embed layout/sheets unfold/net unfold/surgery
do
  mkdir -p copy/$folder; cp -r "$SOURCE"/plugins/$folder/. copy/$folder
  [ $folder = common ] || echo "add_subdirectory($folder)" >> copy/CMakeLists.txt
done
cmake -S project -B build -DCMAKE_PREFIX_PATH="$PWD"/prefix -DPLUGINS="$PWD"/copy; cmake --build build
if grep -rlF -e "$SOURCE" -e "$BUILD" build --include='*.make' --include='*.d' --include=link.txt; then exit 1; fi
for name in cut-darts flatten-spring fit-embed unfold-surgery; do rm prefix/lib/seamline/$name.*; done
prefix/bin/seamline run graph.xml --plugin-path build/plugins)sh"),
              ends_with_status(0));
  for (const std::string file : {"/flat.obj", "/net.obj"}) {
    // Without optimisation, the last digits differ.
    const std::vector<double> own = numbers_in(read("own" + file));
    EXPECT_GT(own.size(), 1000);
    EXPECT_THAT(numbers_in(read("out" + file)), testing::Pointwise(testing::DoubleNear(1e-6), own));
  }
}

TEST_F(Outside, EachPublicHeaderCompilesAloneAndAProgramCanUseTheLibrary) {
  if (sanitized) GTEST_SKIP() << "the program would lack the sanitizers' flags";
  write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.25)
project(alone LANGUAGES CXX)
find_package(Seamline REQUIRED)
add_executable(solve solve.cpp)
target_link_libraries(solve PRIVATE Seamline::geometry))");
  write("solve.cpp", R"(#include <seamline/geometry/solve/cholesky.hpp>
int main() {
  std::vector<seamline::MatrixEntry> entries;
  for (int i = 0; i < 1000; ++i) entries.push_back({i, i, 4});
  std::vector<double> x(1000, 28);
  seamline::Cholesky(seamline::symmetric_matrix(x.size(), entries)).solve(x);
  return static_cast<int>(x.back());
})");
  EXPECT_THAT(shell(R"(set -e
cmake --install "$BUILD" --prefix prefix
find prefix/include/seamline/geometry -name '*.hpp' | xargs c++ -std=c++20 -fsyntax-only -w -Iprefix/include
cmake -B build -DCMAKE_PREFIX_PATH="$PWD"/prefix; cmake --build build; build/solve)"),
              ends_with_status(7));
}

}  // namespace
}  // namespace seamline
