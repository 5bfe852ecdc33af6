<graph version="1">
  <description>A few smooth pieces of stiff sheet that come close to the shape, ready to print or cut.</description>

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
  <param name="parts" type="choice" choices="auto union separate" default="auto">
    auto joins parts that cross or touch into one skin. union also bridges gaps as thin as paper, and empties open shells.
    separate keeps the parts, and warns of each crossing.
  </param>
  <param name="symmetry" type="choice" choices="auto none" default="auto">
    auto looks for the model's mirror, if it has one, and gives its body parts that symmetry.
  </param>
  <param name="patches" type="integer" min="1" max="1000" default="">
    At most this many pieces. Without max-error, they come as close to the shape as they can.
  </param>
  <param name="max-error" type="share" min="0.01%" max="100%" default="">
    How far the result may stray, as a share of the model's diagonal. There are then as few pieces as it and the creases
    allow. With neither this nor patches, it is 2%.
  </param>
  <param name="effort" type="choice" choices="low normal high" default="normal">How long to search for better pieces.</param>
  <param name="tabs" type="length" min="0mm" default="6mm">
    The depth of the glue tabs along one side of each seam. 0 gives butt joints, for welding or taping.
  </param>
  <param name="allowance" type="length" min="0mm" default="0mm">
    In place of tabs: a plain border along all seams and edges.
  </param>
  <param name="rulings" type="boolean" default="false">Draw the straight lines along which each piece is bent.</param>
  <param name="roll-width" type="length" min="1mm" default="">
    The width of the material. Wider pieces are divided, and all are laid out on one length of it.
  </param>
  <param name="page" type="text" default="A4">
    A0 to A6, letter, legal, tabloid, any of them with -landscape, or a width and height such as 300x200mm.
    Larger pieces are tiled.
  </param>
  <param name="fitter" type="node" choices="fit" default="fit.wrap">
    The fitter to run, with any parameters for it: "TYPE NAME=VALUE ...".
  </param>
  <param name="flattener" type="node" choices="flatten" default="">
    The flattener to run, with any parameters for it: "TYPE NAME=VALUE ...". Unset: flatten.isometric.
  </param>

  <read.mesh         id="mesh"   path="${input}" size="${size}" units="${units}" up="${up}"/>
  <prepare.select    id="select" in="mesh" keep="${keep}" drop="${drop}" size="${size}"/>
  <prepare.mend      id="mend"   in="select"/>
  <check.size        id="room"   in="mend" allowance="${allowance}" tabs="${tabs}"/>
  <prepare.seams     id="own"    in="room" from="${seams}"/>
  <prepare.union     id="skin"   in="own" parts="${parts}"/>
  <prepare.trim      id="trim"   in="skin" keep="${trim}"/>
  <prepare.fill      id="fill"   in="trim" width="${fill-holes}"/>
  <prepare.symmetry  id="mirror" in="fill" symmetry="${symmetry}"/>
  <prepare.segment   id="body"   in="mirror"/>
  <fit.wrap          id="fit"    in="body" patches="${patches}" max-error="${max-error}" effort="${effort}"
                     tabs="${tabs}" instead="${fitter}"/>

  <!-- A slight overlap is pushed apart, and any other is divided. -->
  <use id="pushed"   graph="parts/stiff.xml" in="fit" overlap="forbid" roll-width="${roll-width}" allowance="${allowance}"
       tabs="${tabs}" flattener="${flattener}" trial="${flattener}"/>
  <use id="divided"  graph="parts/stiff.xml" in="fit" overlap="allow" roll-width="${roll-width}" allowance="${allowance}"
       tabs="${tabs}" flattener="${flattener}" trial="${flattener}"/>
  <choose.best       id="flat"   in="pushed divided" by="pieces" against="fill"
                     at-most="strain_p99_pct:1% seam_mismatch_pct:0.5% defect_max:0.005 pieces:${patches}
                              hausdorff_pct:${max-error}"/>

  <layout.allowance  id="joints" in="flat" width="${allowance}" tabs="${tabs}" rulings="${rulings}" grain="none"
                     stiff="true"/>
  <layout.nest       id="nest"   in="joints" page="${page}" roll-width="${roll-width}" oversize="allow"/>
  <check.surface     id="sound"  in="nest" against="fill" parts="${parts}" remedy="a lower --max-error, or more --patches"/>
  <use               id="result" graph="parts/result.xml" in="sound" max-strain="1%"/>
  <measure.layout    id="distance" in="result" against="fill"/>
  <write.sheets      id="print"  in="result" original="fill" page="${page}" title="${input}"/>
  <write.cutter      id="cutter" in="result"/>

  <output from="result"/>
</graph>
