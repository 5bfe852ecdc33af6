<graph version="1">
  <description>A bare net of the mesh as given: no stretch, no overlap, and one piece per part where one is found.</description>

  <param name="size" type="length" default="">The longest side of the model's bounding box.</param>
  <param name="units" type="choice" choices="mm cm m um in ft pt" default="">
    What the file's numbers mean. Unset: what the format says, or else millimetres.
  </param>
  <param name="seams" type="text" list="values" default="">
    Your own seams, which are kept. Any of: texture, materials, groups, lines, creases, a crease angle such as 40deg,
    and paths of vertices such as 3-4-9. Or @FILE, with the same or with two vertices to a line.
  </param>
  <param name="method" type="choice" choices="search surgery mst" default="search">
    search anneals over spanning trees. surgery is the genetic method of Takahashi et al., and mst its baseline.
  </param>
  <param name="effort" type="choice" choices="low normal high" default="">
    low stops the search at the first valid net. The others go on to shorten the cuts and fill the sheet. Unset: normal.
  </param>
  <param name="unfolder" type="node" choices="unfold" default="">
    The unfolder to run, with any parameters for it: "TYPE NAME=VALUE ...". Unset: that of the method.
  </param>

  <read.mesh     id="mesh"   path="${input}" size="${size}" units="${units}"/>
  <prepare.mend  id="mend"   in="mesh"/>
  <prepare.seams id="own"    in="mend" from="${seams}"/>
  <unfold.method id="net"    in="own" method="${method}" effort="${effort}" instead="${unfolder}"/>
  <layout.pack   id="packed" in="net"/>
  <use           id="result" graph="parts/result.xml" in="packed" max-strain="0.01%"/>

  <output from="packed"/>
</graph>
