#include "support/sandbox.h"

namespace seamline {
namespace {

using testing::HasSubstr;
using testing::Not;
using Loader = Sandbox;

TEST_F(Loader, SaysWhatIsWrongWithEachLibrary) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"no_entry", "is no plugin: it does not export seamline_plugin()"},
      {"next_major", "is built for major version 2 of the plugin interface, but this Seamline has version 1"},
      {"repeats_own", "repeats the node type 'test.broken'"},
      {"repeats_built_in", "repeats the node type 'read.mesh' of "},
      {"bad_default", "declares node type 'test.broken' wrongly: parameter 'width': 'wide' is not a length"},
      {"wrong_kind", "declares node type 'test.broken' wrongly: a node of kind flatten takes stage seamed"},
      {"needs_symbol", "cannot be loaded: "},
  };
  for (const auto& [name, words] : cases) {
    const std::string library = name + ".so";
    const Outcome outcome = seamline("list --plugin-path \"$BROKEN\"/" + library);
    EXPECT_THAT(outcome, ends_with_status(0, {library + ": ", words}));
    EXPECT_THAT(outcome.out, Not(HasSubstr("test.broken")));
    EXPECT_THAT(outcome.out, HasSubstr("flatten.bff"));
  }
}

TEST_F(Loader, SurvivesFilesThatAreNoWholeLibrary) {
  write("lib/text.so", "INPUT(libfoo.so)");
  write("lib/gone.types", "test.gone\n");
  shell("head -c 5000 \"$PROBE\"/probe.so > lib/half.so");
  EXPECT_THAT(seamline("list --plugin-path lib"),
              ends_with_status(0, {"lib/text.so: is no plugin: it is not a shared library",
                                   "lib/gone.so: the library is missing",
                                   "lib/half.so: cannot be loaded: the file is cut short"}));
  write_graph("<test.gone/>");
  EXPECT_THAT(seamline("check graph.xml --plugin-path lib"),
              ends_with_status(2, {"graph.xml:2: ", "lib/gone.so: the library is missing"}));
}

TEST_F(Loader, AMissingPathIsAnErrorOnTheCommandLineOnly) {
  EXPECT_THAT(seamline("list --plugin-path nowhere.so"), ends_with_status(2, {"'nowhere.so' is missing"}));
  EXPECT_THAT(shell("SEAMLINE_PLUGIN_PATH=nowhere:\"$PROBE\" \"$SEAMLINE\" describe test.echo"),
              ends_with_status(0, {"'nowhere' is missing"}));
}

TEST_F(Loader, NeverChoosesBetweenTwoTypesOfOneName) {
  EXPECT_THAT(
      seamline("check flatten --plugin-path \"$BROKEN\"/repeats_built_in.so"),
      ends_with_status(2, {"node type 'read.mesh' is in both ", "read-mesh.so and ", "repeats_built_in.so"}));
}

TEST_F(Loader, OneLibraryOnTwoPathsIsNoRepeat) {
  const Outcome outcome = shell(
      "ln -s \"$PROBE\" link; SEAMLINE_PLUGIN_PATH=\"$PROBE\" \"$SEAMLINE\" --plugin-path link describe "
      "test.echo");
  EXPECT_THAT(outcome, ends_with_status(0));
  EXPECT_EQ(outcome.err, "");
}

TEST_F(Loader, LoadsOnlyTheListedLibrariesThatAGraphUses) {
  write("lib/no_entry.types", "test.other\n");
  write_graph("<test.source/>");
  const Outcome outcome = shell(
      "cp \"$BROKEN\"/no_entry.so lib; LD_DEBUG=files \"$SEAMLINE\" run graph.xml --plugin-path lib "
      "--plugin-path \"$PROBE\"");
  EXPECT_THAT(outcome, ends_with_status(0, {"probe.so"}));
  for (const char* library : {"no_entry.so", "flatten-bff.so", "libcholmod"})
    EXPECT_THAT(outcome.err, Not(HasSubstr(library)));
}

TEST_F(Loader, AnOutdatedListHidesNoType) {
  write("lib/plain_c.types", "flatten.old\n");
  EXPECT_THAT(shell("cp \"$PROBE\"/plain_c.so lib; \"$SEAMLINE\" describe flatten.drop --plugin-path lib"),
              ends_with_status(0));
}

TEST_F(Loader, BrokenLibrariesAreInTheReport) {
  EXPECT_THAT(run_graph("<test.source/>", "--plugin-path \"$BROKEN\"/next_major.so"),
              ends_with_status(0, {"major version 2"}));
  EXPECT_THAT(report()["warnings"].dump(), HasSubstr("next_major.so"));
}

TEST_F(Loader, BuiltInPluginsExportOneSymbolAndListTheirTypes) {
  std::map<std::string, std::set<std::string>> declared;
  const nlohmann::json list = nlohmann::json::parse(seamline("list --json").out);
  for (const auto& type : list["nodes"])
    declared[type["library"]].insert(type["name"].get<std::string>() + "\n");
  ASSERT_GE(declared.size(), 8);
  for (const auto& [library, types] : declared) {
    const std::string stem = library.substr(0, library.size() - 3);
    EXPECT_EQ(shell("LC_ALL=C sort '" + stem + ".types'").out,
              std::accumulate(types.begin(), types.end(), std::string()));
    EXPECT_EQ(shell("nm -D --defined-only -j '" + library + "'").out, "seamline_plugin\n");
  }
}

}  // namespace
}  // namespace seamline
