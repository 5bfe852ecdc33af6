// What holds for every shipped graph.
#include "platform.h"

namespace seamline {
namespace {

class Shipped : public Platform, public testing::WithParamInterface<const char*> {
 protected:
  Shipped() { write("m.obj", shapes::shaken(shapes::urchin(6), 1, {0.005, 0.005, 0.005}).obj()); }

  static std::string command(const std::string& flags) {
    const std::string graph = GetParam();
    return "\"$SEAMLINE\" run " + graph + " m.obj --size 400mm " +
           (graph == "developable" ? "--patches 8 --effort low "
            : graph == "flatten"   ? "--cones 14 "
                                   : "") +
           flags;
  }
};

TEST_P(Shipped, GivesTheSameBytesOnOneThreadAndOnTwo) {
  // Beyond one block of a parallel loop, where that is quick.
  if (const std::string graph = GetParam(); graph == "flatten" || graph == "atlas" || graph == "unfold")
    write("m.obj", shapes::shaken(shapes::urchin(20), 1, {0.001, 0.001, 0.001}).obj());
  const Outcome one = shell(command("--threads 1 -o one"));
  ASSERT_THAT(one, testing::AnyOf(ends_with_status(0), ends_with_status(4)));
  ASSERT_THAT(shell(command("--threads 2 -o two")), ends_with_status(one.status));
  EXPECT_THAT(files_in("one"),
              testing::IsSupersetOf({"layout.obj", "preview.png", "report.html", "report.json"}));
  EXPECT_THAT(differences(untimed("one"), untimed("two")), testing::IsEmpty());
}

TEST_P(Shipped, GivesAValidResultAtAnyTimeLimit) {
  for (const std::string limit : {"0.001ms", "30ms", "300ms"}) {
    ASSERT_THAT(shell(command("--time-limit " + limit)),
                testing::AnyOf(ends_with_status(0), ends_with_status(4)));
    EXPECT_EQ(report()["measures"]["flipped"], 0) << limit;
    if (GetParam() == std::string("flatten")) continue;  // It promises nothing of overlaps.
    EXPECT_EQ(report()["measures"]["overlapping"], 0) << limit;
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Shipped,
                         testing::Values("atlas", "darts", "developable", "flatten", "papercraft", "pattern",
                                         "unfold", "variational"),
                         [](const auto& graph) { return graph.param; });

}  // namespace
}  // namespace seamline
