<graph version="1">
  <description>Smooth seams by Variational Surface Cutting, then a conformal map.</description>

  <param name="size" type="length" default="">The longest side of the model's bounding box.</param>
  <param name="units" type="choice" choices="mm cm m um in ft pt" default="">
    What the file's numbers mean. Unset: what the format says, or else millimetres.
  </param>
  <param name="seams" type="text" list="values" default="">
    Your own seams, which are kept. Any of: texture, materials, groups, lines, creases, a crease angle such as 40deg,
    and paths of vertices such as 3-4-9. Or @FILE, with the same or with two vertices to a line.
  </param>
  <param name="energy" type="choice" choices="hencky dirichlet rescaled" default="hencky">
    The distortion to lessen. hencky stands for strain, dirichlet for uneven scale, and rescaled weighs that by the size
    of the features.
  </param>
  <param name="length-weight" type="number" min="1e-9" default="">
    Higher gives shorter seams and more distortion. Unset: 3 for dirichlet, and otherwise 0.01.
  </param>
  <param name="steps" type="integer" min="0" default="600">At most this many steps of the flow.</param>
  <param name="start" type="choice" choices="normals curvature random plane pieces" default="normals">
    The first regions: clusters of normals, levels of mean curvature, random ones, the two sides of a plane, or the
    pieces between your own seams, which then move.
  </param>
  <param name="coarse" type="integer" min="100" default="12000">
    A mesh with more faces takes most of the steps on an even copy with this many.
  </param>
  <param name="symmetry" type="choice" choices="mirror rotation all" default="">
    Find this symmetry of the shape, and give it to the seams.
  </param>
  <param name="cutter" type="node" choices="cut" default="cut.variational">
    The cutter to run, with any parameters for it: "TYPE NAME=VALUE ...".
  </param>
  <param name="flattener" type="node" choices="flatten" default="flatten.bff">
    The flattener to run, with any parameters for it: "TYPE NAME=VALUE ...".
  </param>

  <read.mesh        id="mesh"   path="${input}" size="${size}" units="${units}"/>
  <prepare.mend     id="mend"   in="mesh"/>
  <prepare.seams    id="own"    in="mend" from="${seams}"/>
  <cut.variational  id="seams"  in="own" start="${start}" energy="${energy}" length-weight="${length-weight}"
                    steps="${steps}" coarse="${coarse}" merge="true" symmetry="${symmetry}" flattener="${flattener}"
                    mender="flatten.untangle" instead="${cutter}"/>
  <flatten.bff      id="flat"   in="seams" scale="total" instead="${flattener}"/>
  <flatten.untangle id="mended" in="flat"/>
  <layout.pack      id="packed" in="mended"/>
  <use              id="result" graph="parts/result.xml" in="packed"/>

  <output from="packed"/>
</graph>
