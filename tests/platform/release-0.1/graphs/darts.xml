<graph version="1">
  <description>Cutting paths from curved places to the boundary, then the spring-mass model.</description>

  <param name="size" type="length" default="">The longest side of the model's bounding box.</param>
  <param name="units" type="choice" choices="mm cm m um in ft pt" default="">
    What the file's numbers mean. Unset: what the format says, or else millimetres.
  </param>
  <param name="seams" type="text" list="values" default="">
    Your own seams, which are kept. Any of: texture, materials, groups, lines, creases, a crease angle such as 40deg,
    and paths of vertices such as 3-4-9. Or @FILE, with the same or with two vertices to a line.
  </param>
  <param name="threshold" type="share" min="0%" max="100%" default="">
    Vertices with at least this share of their part's largest curvature get a cut.
    Unset: 80%, in parts where that selects at most 12.
  </param>
  <param name="count" type="integer" min="0" default="">
    In place of the threshold: how many of each part's most curved vertices get a cut.
  </param>
  <param name="max-strain" type="share" min="0.01%" default="15%">
    Cut until 99% of the area is strained by no more than this.
  </param>
  <param name="overlap" type="choice" choices="warn forbid" default="forbid">
    forbid divides a piece that overlaps itself. warn leaves each part in one piece, and only warns.
  </param>
  <param name="cutter" type="node" choices="cut" default="cut.darts">
    The cutter to run, with any parameters for it: "TYPE NAME=VALUE ...".
  </param>
  <param name="flattener" type="node" choices="flatten" default="flatten.spring">
    The flattener to run, with any parameters for it: "TYPE NAME=VALUE ...".
  </param>

  <read.mesh      id="mesh"   path="${input}" size="${size}" units="${units}"/>
  <prepare.mend   id="mend"   in="mesh"/>
  <prepare.seams  id="own"    in="mend" from="${seams}"/>
  <cut.darts      id="seams"  in="own" threshold="${threshold}" count="${count}" max-strain="${max-strain}"
                  overlap="${overlap}" flattener="${flattener}" instead="${cutter}"/>
  <flatten.spring id="flat"   in="seams" instead="${flattener}"/>
  <layout.pack    id="packed" in="flat"/>
  <use            id="result" graph="parts/result.xml" in="packed" overlap="${overlap}" max-strain="${max-strain}"/>

  <output from="packed"/>
</graph>
