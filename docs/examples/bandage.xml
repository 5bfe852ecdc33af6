<graph version="1">
  <description>A dressing that lies well around a wound. The default is on the paw of models/bear.obj.</description>

  <param name="wound" type="length" list="values" default="78 92 12">A point near its middle: x y z.</param>
  <param name="radius" type="length" default="18mm">The dressing has the area of a circle with this radius.</param>

  <read.mesh       id="mesh"  path="${input}"/>
  <prepare.mend    id="mend"  in="mesh"/>
  <cut.patch       id="seams" in="mend" near="${wound}" radius="${radius}" cover="10mm"/>
  <flatten.bff     id="flat"  in="seams" scale="total"/>
  <layout.pack     id="sheet" in="flat"/>
  <measure.layout  in="sheet"/>
  <use             in="sheet" graph="finish.xml" name="layout"/>
</graph>
