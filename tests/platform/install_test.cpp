// Installations, the Debian package, the man page and completion.
#include "platform.h"

namespace seamline {
namespace {

using testing::HasSubstr;

class Install : public Platform {
 protected:
  /// Runs all that loads a further file, where the checkout and the build are hidden if that is allowed.
  void expect_to_work(const std::string& prefix) const {
    write("m.obj", shapes::sphere(3).obj());
    write("large.obj", shapes::hills(160).obj());  // It takes CHOLMOD.
    write("use.sh", "set -e; PATH=\"$PWD/" + prefix + R"(/bin:$PATH"
seamline run flatten large.obj --only layout.obj
seamline run atlas m.obj -o atlas
seamline batch papercraft atlas/layout.glb --size 100mm -o paper
seamline new-plugin mine
cmake -S mine -B mine/build; cmake --build mine/build; ctest --test-dir mine/build
seamline list --json > list.json)");
    const bool can_hide = shell("unshare -rm mount -t tmpfs none \"$SOURCE\"").status == 0;
    ASSERT_THAT(
        shell(
            can_hide
                ? R"(unshare -rm sh -c 'mount -t tmpfs none "$BUILD"; mount -t tmpfs none "$SOURCE"; sh use.sh')"
                : "sh use.sh"),
        ends_with_status(0));
    EXPECT_THAT(files_in("paper/layout"), testing::IsSupersetOf({"cut-01.dxf", "report.html", "sheets.pdf"}));
    EXPECT_EQ(json("list.json")["nodes"].size(),
              nlohmann::json::parse(seamline("list --json").out)["nodes"].size());
    EXPECT_THAT(files_in(prefix + "/share"),
                testing::IsSupersetOf({"bash-completion/completions/seamline", "seamline/models/bear.obj",
                                       "doc/seamline/docs/plugins.md"}));
    EXPECT_THAT(shell("man -M '" + prefix + "/share/man' seamline").out, HasSubstr("new-plugin"));
  }
};

TEST_F(Install, ToAnyPrefixWorksWithTheCheckoutGone) {
  ASSERT_THAT(shell("cmake --install \"$BUILD\" --prefix staged && mv staged 'a prefix'"),
              ends_with_status(0));
  expect_to_work("a prefix");
}

TEST_F(Install, TheDebianPackageWorksAndNamesAllThatItLoads) {
  if (sanitized) GTEST_SKIP() << "no one packages this build";
  ASSERT_THAT(shell("cpack --config \"$BUILD\"/CPackConfig.cmake -B . && dpkg-deb -x seamline_*.deb root"),
              ends_with_status(0));
  expect_to_work("root/usr");
  const std::string depends = shell("dpkg-deb -f seamline_*.deb Depends").out;
  EXPECT_THAT(depends, testing::AllOf(HasSubstr("fonts-dejavu-core"), HasSubstr("libcholmod"),
                                      testing::Not(HasSubstr("-dev"))));
  // Each library that a file links must come with one of those packages.
  const Outcome lacking = shell(R"sh(set -e
dpkg-deb -f seamline_*.deb Depends | tr ',|' '\n\n' | awk '{print $1}' | xargs dpkg -L 2> /dev/null | sed 's|.*/||' > have
dpkg -L $(dpkg -S '*/libopenblas.so.0' | cut -d: -f1 | sort -u) | sed 's|.*/||' | grep openblas >> have
find root -type f \( -name '*.so' -o -perm -100 \) -exec readelf -d {} + | sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p' | sort -u > need
wc -l < need; grep -vxFf have need || true)sh");
  EXPECT_THAT(lacking.out, testing::MatchesRegex("[0-9][0-9]\n")) << lacking;
  EXPECT_THAT(depends, HasSubstr("libopenblas0"));
}

TEST_F(Install, TheManPageHasEveryCommandAndFlag) {
  const Outcome page = shell("MANWIDTH=200 LC_ALL=C man --warnings -l \"$SOURCE\"/host/seamline.1");
  EXPECT_EQ(page.err, "");
  const std::string words =
      shell(R"sh(for command in $("$SEAMLINE" --help | sed -n '/^Subcommands/,$s/^  \([a-z-]*\) .*/\1/p'); do
echo "seamline $command"; "$SEAMLINE" $command --help | sed -n 's/^  \(-.,\)\?\(--[a-z-]*\).*/\2/p'; done)sh")
          .out;
  std::istringstream lines(words);
  int count = 0;
  for (std::string word; std::getline(lines, word); ++count) EXPECT_THAT(page.out, HasSubstr(word));
  EXPECT_GT(count, 40);
}

TEST_F(Install, BashCompletesCommandsGraphsFlagsAndValues) {
  write("complete.bash", R"sh(. "$SOURCE"/host/completion.bash
COMP_WORDS=("$SEAMLINE" "$@"); COMP_CWORD=$#
$(complete -p seamline | sed 's/.*-F \([^ ]*\).*/\1/'); echo "${COMPREPLY[*]}")sh");
  write("folder/a mesh.obj", "");
  write("own.xml", "<graph version='1'><param name='width' default=''/></graph>");
  const std::map<std::string, std::string> cases{
      {"b", "batch"},
      {"--plugin-path folder ne", "new-plugin"},
      {"run pa", "papercraft pattern"},
      {"run ow", "own.xml"},
      {"run own.xml --w", "--width"},
      {"run pattern folder/a", "folder/a mesh.obj"},
      {"run pattern m.obj --max", "--max-strain"},
      {"batch atlas --sh", "--shard"},
      {"run atlas --effort ''", "low normal high"},
      {"run atlas --effort = h", "high"},
      {"run papercraft --arrows t", "true"},
      {"run atlas -o f", "folder"},
      {"run atlas --seed ''", ""},
      {"check atlas --max", "--max-distortion"},
      {"run atlas --plugin-path \"$PROBE\" --flattener flatten.d", "flatten.drop"},
      {"run atlas --flattener flatten.u", ""},
      {"describe unfold.s", "unfold.search unfold.surgery"},
      {"new-plugin mine --kind f", "fit flatten"}};
  for (const auto& [words, expected] : cases) {
    const Outcome outcome = shell("bash complete.bash " + words);
    EXPECT_EQ(outcome.out + outcome.err, expected + "\n") << words;
  }
}

}  // namespace
}  // namespace seamline
