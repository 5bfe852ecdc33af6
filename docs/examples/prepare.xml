<graph version="1">
  <description>A smooth, even copy and a coarse copy of a model, and a generated dome.</description>

  <param name="faces" type="integer" min="1" default="500">The most faces of the coarse copy.</param>

  <read.mesh    id="mesh" path="${input}"/>
  <prepare.mend id="mend" in="mesh"/>

  <prepare.simplify id="coarse" in="mend" faces="${faces}"/>
  <write.mesh       in="coarse" path="coarse.*"/>

  <prepare.subdivide id="smooth" in="mend" scheme="loop"/>
  <prepare.remesh    id="even"   in="smooth" faces="5000"/>
  <write.mesh        in="even"   path="even.*"/>

  <generate.cap id="dome" diameter="300mm" height="100mm"/>
  <write.mesh   in="dome" path="dome.*"/>
</graph>
