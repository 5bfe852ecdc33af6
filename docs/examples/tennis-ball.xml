<graph version="1">
  <description>The equator of a sphere buckles into the seam of a tennis ball.</description>

  <param name="length-weight" type="number" default="0.01">Above about 0.03 the equator stays.</param>

  <generate.sphere id="ball"  diameter="67mm"/>
  <cut.variational id="seams" in="ball" start="plane" length-weight="${length-weight}"/>
  <flatten.bff     id="flat"  in="seams" scale="total"/>
  <layout.pack     id="sheet" in="flat"/>
  <measure.layout  in="sheet"/>
  <use             in="sheet" graph="finish.xml" name="layout"/>
</graph>
