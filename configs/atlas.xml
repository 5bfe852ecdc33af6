<graph version="1">
  <description>Texture coordinates with short seams and even texel density. The model stays as it is.</description>

  <param name="size" type="length" default="">The longest side of the model's bounding box.</param>
  <param name="units" type="choice" choices="mm cm m um in ft pt" default="">
    What the file's numbers mean. Unset: what the format says, or else millimetres.
  </param>
  <param name="seams" type="text" list="values" default="">
    Your own seams, which are kept. Any of: texture, materials, groups, lines, creases, a crease angle such as 40deg,
    and paths of vertices such as 3-4-9. Or @FILE, with the same or with two vertices to a line.
  </param>
  <param name="max-distortion" type="number" min="4.000001" default="4.05">
    The limit on the measure distortion, in which 4 means none.
  </param>
  <param name="resolution" type="integer" min="1" default="1024">The side of the texture, in texels.</param>
  <param name="padding" type="number" min="0" default="2">The least distance between pieces, in texels.</param>
  <param name="effort" type="choice" choices="low normal high" default="normal">
    How long to search for short seams and a tight nesting.
  </param>
  <param name="cutter" type="node" choices="cut" default="cut.limit">
    The cutter to run, with any parameters for it: "TYPE NAME=VALUE ...".
  </param>
  <param name="flattener" type="node" choices="flatten" default="">
    The flattener to run, with any parameters for it: "TYPE NAME=VALUE ...". Unset: flatten.isometric.
  </param>

  <read.mesh         id="mesh"    path="${input}" size="${size}" units="${units}" verbatim="true"/>
  <prepare.mend      id="mend"    in="mesh" keep-faces="true"/>
  <prepare.seams     id="own"     in="mend" from="${seams}"/>
  <cut.limit         id="seams"   in="own" max-distortion="${max-distortion}" along="polygons" effort="${effort}"
                     hollow-price="3.5" flattener="${flattener}" instead="${cutter}"/>
  <flatten.isometric id="flat"    in="seams" instead="${flattener}"/>
  <layout.atlas      id="atlas"   in="flat" original="mesh" resolution="${resolution}" padding="${padding}"
                     effort="${effort}"/>
  <check.layout      id="check"   in="atlas" max-distortion="${max-distortion}"/>
  <write.atlas       id="obj"     in="check" original="mesh"/>
  <write.glb         id="glb"     in="check" original="mesh"/>
  <write.preview     id="preview" in="check" path="preview.png"/>
  <write.report      id="page"    in="check" path="report.html"/>
  <measure.layout    id="measure" in="check"/>

  <output from="check"/>
</graph>
