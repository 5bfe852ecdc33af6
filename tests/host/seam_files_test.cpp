// Lists of edges as people and their programs write them, and graphs that are copied to be edited.
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

class SeamFiles : public Sandbox {
 protected:
  /// Its vertices are 1 2 3 in the first row, 4 5 6 in the second and 7 8 9 in the third.
  SeamFiles() { write("m.obj", shapes::flat_sheet(2, 2).obj()); }

  Outcome unfold(const std::string& list, const std::string& flags = "--seams @list.csv") const {
    write("list.csv", list);
    return seamline("run unfold m.obj --effort low --only layout.obj " + flags);
  }
};

TEST_F(SeamFiles, ATableMayHaveQuotesAHeadingAndDecimals) {
  for (const char* list : {"\"2\",\"5\"\n\"5\",\"8\"\n", "from,to\r\n2,5\r\n5,8\r\n",
                           "\xEF\xBB\xBF\"Vertex 1\";\"Vertex 2\"\n2;5\n\n5;8;\n", "# Two\na\tb\n2\t5\n5\t8",
                           "2.0,5.0\n5.000000e+00 8.000000e+00\n", "\"2-5-8\""}) {
    ASSERT_THAT(unfold(list), ends_with_status(0)) << list;
    EXPECT_EQ(node("own")["figures"]["listed_edges"], 2) << list;
  }
}

TEST_F(SeamFiles, AFaultIsShownAtItsLine) {
  EXPECT_THAT(unfold("# Edges\n2 5\n\n5 8x  # here\n"), ends_with_status(2, {"list.csv:4: '8x'"}));
  EXPECT_THAT(unfold("from,to\n2,5\n0,8\n"), ends_with_status(2, {"list.csv:3: '0'"}));
  EXPECT_THAT(unfold("2 5\n5.000 8\n"), ends_with_status(2, {"list.csv:2: '5.000'"}));
  EXPECT_THAT(unfold("from,to\n2,NaN\n"), ends_with_status(2, {"list.csv:2: 'NaN'"}));
  EXPECT_THAT(unfold("2,5\n#REF!,8\n"), ends_with_status(2, {"list.csv:2: '#REF!'"}));
  EXPECT_THAT(unfold("id,from,to\n1,2,5\n"), ends_with_status(2, {"list.csv:1: the table has 3 columns"}));
  // Neither is a heading.
  EXPECT_THAT(unfold("2x,5y\n5,8\n"), ends_with_status(2, {"list.csv:1: '2x'"}));
  EXPECT_THAT(unfold("textur,grups\n5,8\n"), ends_with_status(2, {"list.csv:1:", "did you mean 'texture'"}));
  write("first.txt", "2 5\n");
  for (const char* flags :
       {"--seams @list.csv", "--seams 4-5 --seams @first.txt --seams @list.csv", "--set own.from=@list.csv"})
    EXPECT_THAT(unfold("# Edges\n2 5\n5 8\n1 8\n", flags), ends_with_status(3, {"list.csv:4: the seam 1-8"}));
}

TEST_F(SeamFiles, AFaultOfTheCommandLineIsNotBlamedOnAFile) {
  const Outcome outcome = unfold("2 5\n", "--seams @list.csv --seams 1-8");
  EXPECT_THAT(outcome, ends_with_status(3, {"refuses its input: the seam 1-8"}));
  EXPECT_THAT(outcome.err, testing::Not(testing::HasSubstr("list.csv")));
}

TEST_F(SeamFiles, EachShippedGraphRunsWhenItIsCopiedAlone) {
  write("m.obj", shapes::cube().obj());
  for (const std::string name :
       {"atlas", "darts", "developable", "flatten", "papercraft", "pattern", "unfold", "variational"}) {
    shell("cp \"$BUILD\"/share/seamline/graphs/" + name + ".xml copy.xml");
    const std::string flags = " m.obj --size 200mm --seams creases --only layout.obj -o ";
    ASSERT_THAT(seamline("run " + name + flags + "shipped"), ends_with_status(0));
    ASSERT_THAT(seamline("run ./copy.xml" + flags + "copied"), ends_with_status(0));
    EXPECT_EQ(read("copied/layout.obj"), read("shipped/layout.obj")) << name;
  }
}

}  // namespace
}  // namespace seamline
