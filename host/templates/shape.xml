<graph version="1">
  <description>The test's mesh: a dome.</description>

  <generate.cap id="dome" diameter="100mm" height="30mm" segments="36"/>
  <write.mesh in="dome" path="shape.obj"/>
</graph>
