<graph version="1">
  <description>A pattern at true size, with smooth seams that keep the material's strain limit.</description>

  <param name="size" type="length" default="">The longest side of the model's bounding box.</param>
  <param name="units" type="choice" choices="mm cm m um in ft pt" default="">
    What the file's numbers mean. Unset: what the format says, or else millimetres.
  </param>
  <param name="keep" type="text" list="values" default="">
    Only these objects, groups or materials: names between commas, with * for any text. 'seamline inspect' lists them.
  </param>
  <param name="drop" type="text" list="values" default="">Leave out these objects, groups or materials.</param>
  <param name="trim" type="text" list="values" default="">
    Keep one side of a plane, such as 'z>20mm' or 'y&lt;60%'. Commas join conditions that must all hold, and 'or' others.
  </param>
  <param name="fill-holes" type="length" min="0mm" default="">Close holes up to this width, also those that trim leaves.</param>
  <param name="up" type="choice" choices="x y z" default="">
    The axis that points up in pictures of the model. Unset: what the file says. It does not move the model.
  </param>
  <param name="seams" type="text" list="values" default="">
    Your own seams, which are kept. Any of: texture, materials, groups, lines, creases, a crease angle such as 40deg,
    and paths of vertices such as 3-4-9. Or @FILE, with the same or with two vertices to a line.
  </param>
  <param name="max-strain" type="share" min="0.01%" default="10%">
    How much the material may stretch or ease, on 99% of its area.
  </param>
  <param name="allowance" type="length" min="0mm" default="10mm">Along all seams and hems. 0 gives none.</param>
  <param name="page" type="text" default="A4">
    A0 to A6, letter, legal, tabloid, any of them with -landscape, or a width and height such as 300x200mm.
    Larger pieces are tiled.
  </param>
  <param name="roll-width" type="length" min="1mm" default="">
    The width of the material. Wider pieces are divided, and all are laid out on one length of it.
  </param>
  <param name="parts" type="choice" choices="auto union separate" default="auto">
    auto joins parts that cross or touch into one skin. union also bridges gaps as thin as paper, and empties open shells.
    separate keeps the parts, and warns of each crossing.
  </param>
  <param name="symmetry" type="choice" choices="auto none" default="auto">
    auto gives the seams the model's mirror symmetry, if it has one.
  </param>
  <param name="faces" type="integer" min="1" default="">
    At most this many triangles. Unset: up to 30,000 stay as they are, and more are simplified to 20,000.
  </param>
  <param name="cutter" type="node" choices="cut" default="">
    The cutter to run, with any parameters for it: "TYPE NAME=VALUE ...". Its seams are tried as they are,
    and as a start for cut.limit. Unset: cut.variational and cut.limit.
  </param>
  <param name="flattener" type="node" choices="flatten" default="">
    The flattener to run, with any parameters for it: "TYPE NAME=VALUE ...". Unset: flatten.isometric.
  </param>

  <read.mesh         id="mesh"   path="${input}" size="${size}" units="${units}" up="${up}"/>
  <prepare.select    id="select" in="mesh" keep="${keep}" drop="${drop}" size="${size}"/>
  <prepare.mend      id="mend"   in="select"/>
  <check.size        id="room"   in="mend" allowance="${allowance}"/>
  <prepare.seams     id="own"    in="room" from="${seams}"/>
  <prepare.union     id="skin"   in="own" parts="${parts}"/>
  <prepare.trim      id="trim"   in="skin" keep="${trim}"/>
  <prepare.fill      id="fill"   in="trim" width="${fill-holes}"/>
  <prepare.symmetry  id="mirror" in="fill" symmetry="${symmetry}"/>
  <prepare.simplify  id="coarse" in="mirror" faces="${faces}" above="30000" down-to="20000"/>
  <prepare.segment   id="body"   in="coarse"/>

  <!-- Curved seams suit a rounded shape, and straight ones a shape with corners. -->
  <cut.variational   id="flow"   in="body" max-strain="${max-strain}" symmetry="${symmetry}" merge="true" coarse="8000"
                     steps="450" holes="auto" round-only="true" instead="${cutter}"/>
  <prepare.prices    id="priced" in="body" from="flow"/>
  <use id="curved"   graph="parts/panels.xml" in="flow" effort="high" max-strain="${max-strain}" symmetry="${symmetry}"
       roll-width="${roll-width}" allowance="${allowance}" flattener="${flattener}" trial="${flattener}"/>
  <use id="straight" graph="parts/panels.xml" in="priced" effort="low" max-strain="${max-strain}" symmetry="${symmetry}"
       roll-width="${roll-width}" allowance="${allowance}" flattener="${flattener}" trial="${flattener}" cutter="${cutter}"/>
  <choose.best       id="best"   in="curved straight" by="outline_turns" at-most="strain_p99_pct:${max-strain}"
                     prefer-at-most="strain_max_pct:${max-strain}" prefer-at-least="smallest_piece_pct:0.3%"/>

  <layout.allowance  id="sew"    in="best" width="${allowance}"/>
  <layout.nest       id="nest"   in="sew" page="${page}" roll-width="${roll-width}" oversize="allow" turns="half"/>
  <check.surface     id="sound"  in="nest" against="fill" parts="${parts}"/>
  <use               id="result" graph="parts/result.xml" in="sound" max-strain="${max-strain}"/>
  <write.sheets      id="print"  in="result" page="${page}" title="${input}"/>
  <write.cutter      id="cutter" in="result"/>

  <output from="result"/>
</graph>
