// What the settings of a material make of its print, and what the PDF asks of a viewer.
#include <png.h>

#include <map>

#include "scene_files.h"
#include "support/shapes.h"

namespace seamline {
namespace {

class PrintedColours : public Sandbox {
 protected:
  using Ink = std::array<int, 3>;

  /// A cube whose image is red, with an opacity of 0.3 on one half and 0.7 on the other.
  static std::string cube_of(const std::string& material) {
    png_image header{.version = PNG_IMAGE_VERSION, .width = 2, .height = 1, .format = PNG_FORMAT_RGBA};
    const std::array<std::uint8_t, 8> texels{255, 0, 0, 77, 255, 0, 0, 179};
    std::string image(1000, '\0');
    png_alloc_size_t size = image.size();
    png_image_write_to_memory(&header, image.data(), &size, 0, texels.data(), 0, nullptr);
    Gltf gltf;
    gltf.json["images"] = {{{"bufferView", gltf.add_view(image.substr(0, size))}}};
    gltf.json["textures"] = {{{"source", 0}}};
    gltf.json["materials"] = {nlohmann::json::parse(material)};
    std::vector<float> uv;
    for (int v = 0; v < 8; ++v) uv.insert(uv.end(), {v % 2 == 0 ? 0.1F : 0.9F, 0.5F});
    gltf.primitive()["material"] = 0;
    gltf.primitive()["attributes"]["TEXCOORD_0"] = gltf.add_floats(uv, 2);
    return gltf.glb();
  }

  /// The share of the cube's surface that is printed in about this colour. Tabs and bleed add to it.
  double share_of(const Ink& ink) const {
    std::istringstream file(shell("pdftoppm -r 25.4 -f 2 -l 2 out/sheets.pdf").out);
    std::string word;
    file >> word >> word >> word >> word;
    file.get();
    double pixels = 0;
    for (std::array<char, 3> pixel{}; file.read(pixel.data(), 3);) {
      const auto is_near = [&](int k) { return std::abs(static_cast<std::uint8_t>(pixel[k]) - ink[k]) < 12; };
      pixels += is_near(0) && is_near(1) && is_near(2) ? 1 : 0;
    }
    return pixels / (6 * 50 * 50);
  }

  Outcome print(const std::string& name, const std::string& content) const {
    write(name, content);
    return seamline("run papercraft " + name + " --size 50mm --effort low --only sheets.pdf");
  }

  static auto about(double share) { return testing::DoubleNear(share, 0.12); }
};

TEST_F(PrintedColours, TheAlphaModeDecidesWhatOpacityDoes) {
  const auto with = [&](const std::string& mode) {
    return print("m.glb",
                 cube_of("{" + mode + R"("pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})"));
  };
  const Ink red{255, 0, 0};
  const Ink pale{255, 178, 178};
  for (const auto& [mode, solid] : {std::pair("", 1.0),
                                    {R"("alphaMode": "OPAQUE",)", 1.0},
                                    {R"("alphaMode": "MASK",)", 0.5},
                                    {R"("alphaMode": "MASK", "alphaCutoff": 0.2,)", 1.0}}) {
    ASSERT_THAT(with(mode), ends_with_status(0));
    EXPECT_THAT(share_of(red), about(solid)) << mode;
    EXPECT_LT(share_of(pale), 0.02) << mode;
  }
  ASSERT_THAT(with(R"("alphaMode": "BLEND",)"), ends_with_status(0));
  EXPECT_THAT(share_of(pale), about(0.5));
  EXPECT_THAT(share_of({255, 76, 76}), about(0.5));
}

TEST_F(PrintedColours, WhatAMaterialEmitsIsPrintedOrWarnedOf) {
  const std::string black = R"("pbrMetallicRoughness": {"baseColorFactor": [0, 0, 0, 1]}})";
  ASSERT_THAT(print("m.glb", cube_of(R"({"emissiveFactor": [0, 1, 0],)" + black)), ends_with_status(0));
  EXPECT_THAT(share_of({0, 255, 0}), about(1));
  ASSERT_THAT(
      print("m.glb", cube_of(R"({"emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 0},)" + black)),
      ends_with_status(0));
  EXPECT_THAT(share_of({255, 0, 0}), about(1));
  EXPECT_THAT(print("m.glb", cube_of(R"({"name": "lamp", "emissiveFactor": [0, 1, 0],
                                          "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})")),
              ends_with_status(0, {"left out the glow of 1 material, first 'lamp'"}));
}

TEST_F(PrintedColours, OtherFormatsGlowToo) {
  write("m.mtl", "newmtl lamp\nKd 1 0 0\nKe 0 1 0\n");
  const std::string obj = "mtllib m.mtl\nusemtl lamp\n" + shapes::cube().obj();
  const std::string fbx = edited(
      fbx_text({}, "", R"(Material: 30, "Material::m", "" { Properties70: { P: "DiffuseColor","","","",1,0,0
                          P: "EmissiveColor","","","",0,2,0 P: "EmissiveFactor","","","",0.5 } })",
               R"(C: "OO",30,20)"),
      "Vertices:",
      R"(LayerElementMaterial: 0 { MappingInformationType: "AllSame" Materials: *1 { a: 0 } } Vertices:)");
  const auto dae = [](const std::string& shader) {
    const std::string libraries =
        R"(<library_materials><material id="skin"><instance_effect url="#e"/></material>
      </library_materials><library_effects><effect id="e"><profile_COMMON><technique>)" +
        shader + "</technique></profile_COMMON></effect></library_effects>";
    return collada({}, R"(<node><instance_geometry url="#cube"/></node>)", libraries);
  };
  const std::map<std::string, std::string> files{
      {"m.obj", obj},
      {"m.fbx", fbx},
      {"lit.dae", dae("<lambert><emission><color>0 1 0 1</color></emission><diffuse><color>1 0 0 "
                      "1</color></diffuse></lambert>")},
      {"unlit.dae", dae("<constant><emission><color>1 1 0 1</color></emission></constant>")}};
  for (const auto& [name, content] : files) {
    ASSERT_THAT(print(name, content), ends_with_status(0));
    EXPECT_THAT(share_of({255, 255, 0}), about(1)) << name;
  }
}

TEST_F(PrintedColours, ThePdfAsksForNoScaling) {
  ASSERT_THAT(print("m.obj", shapes::cube().obj()), ends_with_status(0));
  const std::string pdf = read("out/sheets.pdf");
  // The way of a viewer: from the end to the last table, and from there to the catalog.
  std::istringstream table(pdf.substr(std::stoul(pdf.substr(pdf.rfind("startxref") + 9))));
  const std::vector<std::string> words{std::istream_iterator<std::string>(table), {}};
  ASSERT_EQ(words.at(0), "xref");
  EXPECT_EQ(std::ranges::find(words, "/Root")[1], words.at(6));
  const std::string catalog = pdf.substr(std::stoul(words.at(8)));
  EXPECT_THAT(catalog.substr(0, catalog.find("endobj")),
              testing::AllOf(testing::StartsWith(words[6] + " 0 obj"),
                             testing::HasSubstr("/ViewerPreferences << /PrintScaling /None >>")));
  const Outcome info = shell("pdfinfo out/sheets.pdf");
  EXPECT_EQ(info.err, "");
  EXPECT_THAT(info.out, testing::ContainsRegex("Creator: +Seamline.*Pages: +2"));
}

}  // namespace
}  // namespace seamline
