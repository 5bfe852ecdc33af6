// seamline schema
#include "platform.h"

namespace seamline {
namespace {

class Schema : public Platform {
 protected:
  Schema() { EXPECT_THAT(seamline("schema --plugin-path \"$PROBE\" > graph.xsd"), ends_with_status(0)); }

  Outcome validate(const std::string& file) const {
    return shell("xmllint --noout --schema graph.xsd " + file);
  }
  Outcome check(const std::string& file) const { return seamline("check --plugin-path \"$PROBE\" " + file); }
};

TEST_F(Schema, EveryShippedGraphAndExamplePassesItAndCheck) {
  setenv("SEAMLINE_PLUGIN_PATH", SEAMLINE_BUILD "/tests/example.so", 1);
  ASSERT_THAT(seamline("schema > graph.xsd"), ends_with_status(0));
  std::vector<std::string> files;
  for (const char* folder : {SEAMLINE_SOURCE "/configs", SEAMLINE_SOURCE "/docs"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      if (entry.path().extension() == ".xml") files.push_back(entry.path());
      if (entry.path().extension() != ".md") continue;
      const std::string page = read(entry.path());
      for (std::size_t at = 0; (at = page.find("```xml\n", at)) != std::string::npos;) {
        at += 7;
        files.push_back(entry.path().stem().string() + std::to_string(at) + ".xml");
        write(files.back(), page.substr(at, page.find("```", at) - at));
      }
    }
  }
  EXPECT_GT(files.size(), 25);
  for (const std::string& file : files) {
    EXPECT_THAT(validate("'" + file + "'"), ends_with_status(0));
    EXPECT_THAT(check("'" + file + "'"), ends_with_status(0));
  }
}

TEST_F(Schema, AgreesWithCheck) {
  const std::string start = "<param name='p' default='5'>Help.</param><test.source id='s'/>";
  for (const std::string good :
       {"<test.echo width='2.5 cm' strain='5%' turn='-1e1deg' count='+3' sizes='1:2mm' label=''/>",
        "<test.echo width='${p}mm' count='${p}' strain=''> </test.echo>", "<test.endless listens='off'/>",
        "<flatten.bff in='s' instead='flatten.drop zoom=2'/>", "<cut.darts in='s' flattener='flatten.bff'/>",
        "<flatten.drop in='s' zoom='.5'/>", "<use graph='unfold' method='mst'/>"}) {
    write_graph(start + good);
    EXPECT_THAT(validate("graph.xml"), ends_with_status(0)) << good;
    EXPECT_THAT(check("graph.xml"), ends_with_status(0));
  }
  for (const std::string bad : {"<test.ecco/>",
                                "<test.echo wdth='1mm'/>",
                                "<test.echo width='1kg'/>",
                                "<test.echo count='1.5'/>",
                                "<test.echo strain='much'/>",
                                "<test.endless listens='maybe'/>",
                                "<flatten.bff/>",
                                "<test.faulty in='s'/>",
                                "<flatten.bff in='s' shape='star'/>",
                                "<flatten.drop in='s' zoom='-1'/>",
                                "<flatten.drop in='s' zoom='NaN'/>",
                                "<cut.darts in='s' flattener='cut.darts'/>",
                                "<flatten.bff in='s' instead='unfold.mst'/>",
                                "<test.echo instead='test.echo'/>",
                                "<test.source id='s'/>",
                                "<test.source id='2'/>",
                                "<param name='p'/>",
                                "<param name='q' type='colour'/>",
                                "<test.echo>text</test.echo>",
                                "<use/>",
                                "<output/>"}) {
    write_graph(start + bad);
    EXPECT_THAT(validate("graph.xml"), ends_with_status(3)) << bad;
    EXPECT_THAT(check("graph.xml"), ends_with_status(2));
  }
}

TEST_F(Schema, GivesEditorsHelpAndChoices) {
  const auto find = [&](const std::string& steps) {
    return shell("xmllint --xpath \"string(//*[@name='" + steps + ")\" graph.xsd").out;
  };
  EXPECT_THAT(find("test.echo']//*[@name='width']"),
              testing::HasSubstr("A length. At least 0mm. At most 1m. Default: 1cm."));
  EXPECT_EQ(find("flatten.bff']//*[@name='shape']//*[local-name()='enumeration'][2]/@value"), "disk\n");
}

}  // namespace
}  // namespace seamline
