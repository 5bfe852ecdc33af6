<graph version="1">
  <description>A conformal map by Boundary First Flattening, with the cuts that topology needs.</description>

  <param name="size" type="length" default="">The longest side of the model's bounding box.</param>
  <param name="units" type="choice" choices="mm cm m um in ft pt" default="">
    What the file's numbers mean. Unset: what the format says, or else millimetres.
  </param>
  <param name="seams" type="text" list="values" default="">
    Your own seams, which are kept. Any of: texture, materials, groups, lines, creases, a crease angle such as 40deg,
    and paths of vertices such as 3-4-9. Or @FILE, with the same or with two vertices to a line.
  </param>
  <param name="cones" type="integer" min="0" max="200" default="">
    The most cones to place in each part: a limb takes about two. Both sides of a seam then get the same shape.
    Unset: closed and nearly closed parts are cut through 8 places, and both sides only get the same length.
  </param>
  <param name="cones-at" type="angle" list="pairs" default="">Your own cones, as "VERTEX:DEFECT ..." or @FILE.</param>
  <param name="holes" type="choice" choices="auto keep cut" default="auto">
    Which holes get a cut to the outline. auto: those for which that clearly lessens distortion.
  </param>
  <param name="shape" type="choice" choices="free disk rectangle polygon curve sphere" default="free">
    The outline of each piece. sphere lays out two hemispheres, and writes sphere.obj too.
  </param>
  <param name="corners" type="integer" list="values" default="">
    The vertices at the corners of a rectangle or polygon. Unset: chosen.
  </param>
  <param name="sides" type="integer" min="3" default="">How many corners to choose for a polygon. Unset: 6.</param>
  <param name="curve" type="file" default="">The outline for shape curve: a text file with "x y" on each line.</param>
  <param name="angles" type="angle" list="pairs" default="">
    Exterior angles of the outline, as "VERTEX:TURN ..." or @FILE.
  </param>
  <param name="lengths" type="length" list="pairs" default="">
    Lengths of the outline's edges, as "VERTEX:LENGTH ..." or @FILE.
  </param>
  <param name="overlap" type="choice" choices="warn forbid" default="warn">
    A conformal map can overlap itself. forbid makes that exit status 4.
  </param>
  <param name="cutter" type="node" choices="cut" default="cut.cones">
    The cutter to run, with any parameters for it: "TYPE NAME=VALUE ...".
  </param>
  <param name="flattener" type="node" choices="flatten" default="flatten.bff">
    The flattener to run, with any parameters for it: "TYPE NAME=VALUE ...".
  </param>

  <read.mesh        id="mesh"   path="${input}" size="${size}" units="${units}"/>
  <prepare.mend     id="mend"   in="mesh"/>
  <prepare.seams    id="own"    in="mend" from="${seams}"/>
  <cut.cones        id="seams"  in="own" count="${cones}" at="${cones-at}" holes="${holes}"
                    flattener="${flattener}" mender="flatten.untangle" instead="${cutter}"/>
  <flatten.bff      id="flat"   in="seams" shape="${shape}" corners="${corners}" sides="${sides}" curve="${curve}"
                    angles="${angles}" lengths="${lengths}" polish="true" instead="${flattener}"/>
  <flatten.untangle id="mended" in="flat"/>
  <layout.pack      id="packed" in="mended"/>
  <use              id="result" graph="parts/result.xml" in="packed" overlap="${overlap}"/>
  <write.sphere     id="sphere" in="packed"/>

  <output from="packed"/>
</graph>
