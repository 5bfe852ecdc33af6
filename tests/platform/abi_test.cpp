// The plugin interface stays as it is, whatever a plugin is built with.
#include "platform.h"

namespace seamline {
namespace {

using Abi = Platform;

const std::string frozen = R"("$SOURCE"/tests/platform/abi-1.0)";
const std::string current = R"("$SOURCE"/framework/sdk/include)";

TEST_F(Abi, TheFrozenHeaderIsThatOfTheFirstRelease) {
  EXPECT_THAT(shell("sha256sum " + frozen + "/seamline/plugin.h").out,
              testing::StartsWith("c04cc4a65c349aea4919e24bf2e30807517f395a198d15f2bab84c448c31e6c7"));
}

TEST_F(Abi, APluginOfTheFrozenHeaderGetsEveryService) {
  write("m.obj", shapes::flat_sheet(2, 2).obj());
  const std::string body = R"(<read.mesh id="m" path="${input}"/><cut.topology id="s" in="m"/>
<flatten.frozen.everything id="f" in="s"/><measure.layout in="f"/>)";
  const std::string flags = R"(m.obj --plugin-path "$BUILD"/tests/platform --seed 5 --threads 2)";
  ASSERT_THAT(run_graph(body, flags), ends_with_status(0));
  EXPECT_EQ(node("f")["figures"], nlohmann::json::parse(R"({"memo": 42, "unknown_extension": 0, "squares": 14,
    "has_arrays": 1, "key": 7, "length": 20, "seed": 5, "threads": 2, "poll": 0, "faces": 1})"));
  EXPECT_EQ(report()["measures"]["scale"], 1);
  EXPECT_EQ(read("out/frozen.txt"), "frozen");
  EXPECT_THAT(run_graph(body, flags + " --set f.pairs=1:1"), ends_with_status(2, {"give two pairs"}));
}

TEST_F(Abi, EveryFrozenStructKeepsItsFieldsTypesAndOffsets) {
  const auto layouts = [&](const std::string& folder, const std::string& target) {
    const Outcome dump = shell("clang --target=" + target +
                               " -ffreestanding -fsyntax-only -Xclang -fdump-record-layouts-complete -x c " +
                               folder + "/seamline/plugin.h");
    std::map<std::string, std::string> all;
    const std::regex record(R"(\| struct (sl_\w+)\n([^\]]|\[\d*\])*sizeof[^\]]*\])");
    for (std::sregex_iterator found(dump.out.begin(), dump.out.end(), record), end; found != end; ++found)
      all[found->str(1)] = found->str();
    return all;
  };
  for (const std::string target : {"x86_64-linux-gnu", "aarch64-linux-gnu", "i686-linux-gnu"}) {
    const auto before = layouts(frozen, target);
    EXPECT_EQ(before.size(), 12);
    EXPECT_THAT(layouts(current, target), testing::IsSupersetOf(before));
  }
}

TEST_F(Abi, EveryFrozenConstantAndTypeKeepsItsMeaning) {
  const auto values = [&](const std::string& folder) {
    return shell(R"(set -e
names=$(grep -oE '\bSL_[A-Z0-9_]*[A-Z0-9]\b' )" +
                 frozen + R"(/seamline/plugin.h | sort -u | grep -vE 'MINOR|EXPORT')
{ echo '#include <iostream>'; echo '#include <seamline/plugin.h>'; echo 'int main() {'
  for name in $names; do printf '%s\n' "std::cout << \"$name \" << $name << '\\n';"; done
  for type in sl_error sl_status sl_entry; do printf '%s\n' "std::cout << typeid($type).name() << '\\n';"; done
  echo '}'; } > values.cpp
c++ -I)" + folder +
                 " values.cpp -o values && ./values");
  };
  const Outcome before = values(frozen);
  ASSERT_THAT(before, ends_with_status(0));
  EXPECT_THAT(before.out, testing::HasSubstr("SL_TYPE_NODE 11\n"));
  EXPECT_EQ(values(current).out, before.out);
}

TEST_F(Abi, APluginExportsItsEntryAloneAndNeedsNothingOfTheHost) {
  const Outcome exported = shell(R"(for library in "$BUILD"/lib/seamline/*.so "$PROBE"/*.so; do
  nm -D --defined-only --format=just-symbols "$library" | xargs; done | sort | uniq -c)");
  EXPECT_THAT(exported.out, testing::MatchesRegex(" *[0-9][0-9]+ seamline_plugin\n"));
  EXPECT_EQ(shell(R"({ nm -DC --undefined-only --format=just-symbols "$BUILD"/lib/seamline/*.so "$PROBE"/*.so
nm -DC --defined-only "$SEAMLINE"; } | grep -E 'seamline::|\bsl_')")
                .out,
            "");
}

TEST_F(Abi, PluginsInPlainCFromBothCompilersRun) {
  write("m.obj", shapes::flat_sheet(2, 2).obj());
  for (const std::string compiler : {"cc", "clang"}) {
    ASSERT_THAT(shell(compiler + " -std=c99 -pedantic-errors -shared -fPIC -I" + frozen +
                      R"( "$SOURCE"/tests/plugins/plain_c.c -o drop.so)"),
                ends_with_status(0));
    ASSERT_THAT(seamline("run flatten m.obj --plugin-path drop.so --flattener 'flatten.drop zoom=2'"),
                ends_with_status(0));
    EXPECT_EQ(report()["measures"]["scale"], 2);
  }
}

TEST_F(Abi, APluginOfClangAndLibcxxBehavesAsOneOfTheHostsCompiler) {
  if (sanitized) GTEST_SKIP() << "the address sanitizer cannot keep two C++ libraries apart";
  ASSERT_THAT(shell("clang++ -std=c++20 -stdlib=libc++ -shared -fPIC -I" + current +
                    R"( "$SOURCE"/tests/plugins/*.cpp -o other.so && ldd other.so | grep -F 'libc++.so')"),
              ends_with_status(0));
  write("m.obj", shapes::hills(3).obj());
  const auto expect_alike = [&](const std::string& body, int status) {
    const Outcome own = run_graph(body, "-q -o own");
    const Outcome other = seamline("run graph.xml --plugin-path other.so -q -o other");
    EXPECT_THAT(other, ends_with_status(status));
    EXPECT_EQ(other.err, own.err);
    EXPECT_THAT(differences(untimed("own"), untimed("other")), testing::IsEmpty()) << body;
  };
  expect_alike(R"(<read.mesh id="m" path="m.obj"/><test.paint id="p" in="m"/><cut.nick id="c" in="p"/>
<unfold.shatter id="u" in="c"/><layout.pack id="l" in="u"/><test.sheets id="s" in="l"/><test.print in="s"/>
<test.share in="m"/><test.echo sizes="3:1cm"/><write.obj in="s"/>)",
               0);
  for (const std::string fault : {"throw", "odd", "nan", "loop", "swallow", "recurse", "refuse"})
    expect_alike("<test.source id='s'/><test.faulty in='s' fault='" + fault + "'/>",
                 fault == "refuse" ? 3 : 1);
  write_graph("<test.source id='s'/><test.crashing id='c' in='s'/>");
  EXPECT_THAT(seamline("run graph.xml --plugin-path other.so"),
              ends_with_status(1, {"node 'c'", "other.so crashed"}));
}

}  // namespace
}  // namespace seamline
