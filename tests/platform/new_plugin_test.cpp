// seamline new-plugin
#include "platform.h"

namespace seamline {
namespace {

struct Kind {
  const char* name;
  const char* graph;
  const char* id;  ///< Of the node that it stands in for.
};

class NewPlugin : public Platform, public testing::WithParamInterface<Kind> {};

TEST_P(NewPlugin, BuildsTestsAndRunsWithTheInstallationAloneAsItsReadmeSays) {
  const std::string kind = GetParam().name;
  write("MODEL", shapes::cap(6, 0.6).obj());
  ASSERT_THAT(shell(R"(set -e
cmake --install "$BUILD" --prefix staged; mv staged 'a prefix'; PATH="$PWD/a prefix/bin:$PATH"
seamline new-plugin work/Mine --kind )" +
                    kind + R"(
cd work/Mine; cp ../../MODEL .
sed -n 's/^    //p' README.md > steps.sh; CXXFLAGS='-Wall -Wextra -Werror' sh -e steps.sh
seamline schema --plugin-path build > graph.xsd; xmllint --noout --schema graph.xsd graph.xml test/shape.xml
if grep -rlF -e "$SOURCE" -e "$BUILD" . --include='*.make' --include='*.d' --include=CMakeCache.txt; then exit 1; fi
mv out ../..)"),
              ends_with_status(0));
  EXPECT_EQ(report()["graph"], GetParam().graph);
  EXPECT_EQ(node(GetParam().id)["type"], kind + ".my.mine");
  EXPECT_EQ(report()["measures"]["overlapping"], 0);
}

INSTANTIATE_TEST_SUITE_P(Each, NewPlugin,
                         testing::Values(Kind{"cut", "pattern", "flow"}, Kind{"flatten", "flatten", "flat"},
                                         Kind{"fit", "developable", "fit"},
                                         Kind{"unfold", "papercraft", "net"}),
                         [](const auto& kind) { return kind.param.name; });

using NewProject = Platform;

TEST_F(NewProject, BuildsAgainstTheBuildFolderAndItsTestCanFail) {
  ASSERT_THAT(seamline("new-plugin test"), ends_with_status(0));
  const Outcome outcome = shell(R"(sed -i 's/ease="0%"/ease="10%"/' test/graph.xml
cmake -S test -B b && cmake --build b && ctest --test-dir b --output-on-failure)");
  EXPECT_NE(outcome.status, 0);
  EXPECT_THAT(outcome.out, testing::HasSubstr("scale is 1.")) << outcome;
}

TEST_F(NewProject, ReplacesNothingAndNeedsAGoodName) {
  write("taken/plugin.cpp", "mine");
  EXPECT_THAT(seamline("new-plugin taken"), ends_with_status(2, {"taken: it is there already"}));
  EXPECT_THAT(seamline("new-plugin 'my plugin'"), ends_with_status(2, {"'my plugin' cannot name a plugin"}));
  EXPECT_THAT(seamline("new-plugin mine --kind flaten"), ends_with_status(2, {"did you mean 'flatten'?"}));
  EXPECT_THAT(seamline("new-plugin taken/plugin.cpp/mine"), ends_with_status(1, {"cannot write"}));
  EXPECT_THAT(files_in("."), testing::ElementsAre(".stderr", ".stdout", "taken/plugin.cpp"));
}

}  // namespace
}  // namespace seamline
