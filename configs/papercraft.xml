<graph version="1">
  <description>A paper model, ready to print or cut: pieces with tabs, folds and edge numbers on few pages.</description>

  <param name="size" type="length" default="">
    The longest side of the model's bounding box. With neither size nor units, the model is fitted to its pages.
  </param>
  <param name="units" type="choice" choices="mm cm m um in ft pt" default="">What the file's numbers mean.</param>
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
  <param name="parts" type="choice" choices="auto union separate" default="auto">
    auto joins parts that cross or touch into one skin. union also bridges gaps as thin as paper, and empties open shells.
    separate keeps the parts, and warns of each crossing.
  </param>
  <param name="symmetry" type="choice" choices="auto none" default="auto">
    auto looks for the model's mirror, if it has one, and gives the facets its symmetry.
  </param>
  <param name="faces" type="integer" min="1" default="">
    At most this many triangles. Unset: up to 1,000 stay as they are, and more are simplified to 500,
    or as far as the shape and the colours allow.
  </param>
  <param name="page" type="text" default="A4">
    A0 to A6, letter, legal, tabloid, any of them with -landscape, or a width and height such as 300x200mm.
  </param>
  <param name="margin" type="length" min="0mm" default="10mm">What stays blank along each side of a page.</param>
  <param name="tabs" type="length" min="0mm" default="5mm">The width of the glue tabs. 0 gives none.</param>
  <param name="effort" type="choice" choices="low normal high" default="normal">
    How long to search for fewer pieces, shorter cuts and room for tabs.
  </param>
  <param name="numbering" type="choice" choices="outline gluing" default="outline">
    The edge numbers rise along the outlines, or in the order for gluing, sharp edges first.
  </param>
  <param name="arrows" type="boolean" default="false">Coloured arrows along the edges that are glued together.</param>
  <param name="angles" type="boolean" default="false">Beside each fold, how many degrees it bends.</param>
  <param name="least-fold" type="angle" min="0.1deg" max="180deg" default="0.1deg">
    An edge that bends by less gets no fold line.
  </param>
  <param name="marks" type="choice" choices="outside inside" default="outside">
    Which side of the paper gets the folds and numbers. inside leaves the model's outside clean.
  </param>
  <param name="cut-files" type="choice" choices="sheets pieces" default="sheets">
    A cutter file for each sheet, or for each piece, bare of numbers.
  </param>
  <param name="unfolder" type="node" choices="unfold" default="unfold.search">
    The unfolder to run, with any parameters for it: "TYPE NAME=VALUE ...".
  </param>

  <read.mesh        id="mesh"   path="${input}" size="${size}" units="${units}" up="${up}"/>
  <prepare.select   id="select" in="mesh" keep="${keep}" drop="${drop}" size="${size}"/>
  <prepare.mend     id="mend"   in="select"/>
  <prepare.seams    id="own"    in="mend" from="${seams}"/>
  <prepare.union    id="skin"   in="own" parts="${parts}"/>
  <prepare.trim     id="trim"   in="skin" keep="${trim}"/>
  <prepare.fill     id="fill"   in="trim" width="${fill-holes}"/>
  <prepare.symmetry id="mirror" in="fill" symmetry="${symmetry}"/>
  <prepare.simplify id="coarse" in="mirror" faces="${faces}" above="1000" down-to="500"/>
  <prepare.segment  id="body"   in="coarse"/>
  <prepare.paper    id="sized"  in="body" given-size="${size}${units}" page="${page}" margin="${margin}" tabs="${tabs}"/>
  <unfold.search    id="net"    in="sized" effort="${effort}" page="${page}" margin="${margin}" tabs="${tabs}"
                    instead="${unfolder}"/>
  <layout.tabs      id="tabs"   in="net" width="${tabs}" numbering="${numbering}" arrows="${arrows}" angles="${angles}"
                    least-fold="${least-fold}"/>
  <layout.nest      id="nest"   in="tabs" page="${page}" margin="${margin}"/>
  <check.surface    id="sound"  in="nest" against="fill" parts="${parts}"/>
  <use              id="result" graph="parts/result.xml" in="sound" max-strain="0.01%"/>
  <write.sheets     id="print"  in="result" original="fill" title="${input}" marks="${marks}"/>
  <write.cutter     id="cutter" in="result" marks="${marks}" cut-files="${cut-files}"/>

  <output from="result"/>
</graph>
