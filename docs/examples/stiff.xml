<graph version="1">
  <description>A pattern, and the shape that it makes when it is cut from stiff material.</description>

  <param name="cones" type="integer" min="0" max="200" default="100">More cones give a closer shape.</param>
  <param name="smoothing" type="number" default="1">Higher gives fewer wrinkles.</param>

  <read.mesh        id="mesh"   path="${input}"/>
  <prepare.mend     id="mend"   in="mesh"/>
  <cut.cones        id="seams"  in="mend" count="${cones}" tries="1"/>
  <flatten.bff      id="flat"   in="seams"/>
  <flatten.untangle id="mended" in="flat"/>
  <layout.pack      id="packed" in="mended"/>
  <check.layout     id="check"  in="packed" overlap="warn"/>
  <write.obj        in="check"  path="layout.obj"/>

  <fit.embed  id="stiff" in="check" smoothing="${smoothing}"/>
  <write.mesh in="stiff" path="stiff.*"/>
</graph>
