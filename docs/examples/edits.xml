<graph version="1">
  <description>Three outlines for one surface. The flatteners have the same input, so they share a factorization.</description>

  <param name="a" type="integer" min="1">A vertex on the boundary.</param>
  <param name="b" type="integer" min="1">Another, across from it.</param>

  <read.mesh    id="mesh"  path="${input}"/>
  <cut.topology id="seams" in="mesh"/>

  <flatten.bff id="plain"   in="seams"/>
  <flatten.bff id="tapered" in="seams" scales="${a}:1.5 ${b}:0.7"/>
  <flatten.bff id="leaf"    in="seams" angles="${a}:100deg ${b}:100deg"/>

  <use graph="finish.xml" in="plain"   name="plain"/>
  <use graph="finish.xml" in="tapered" name="tapered"/>
  <use graph="finish.xml" in="leaf"    name="leaf"/>
</graph>
