<graph version="1">
  <description>What 'seamline inspect' runs.</description>

  <read.mesh    id="mesh" path="${input}"/>
  <measure.mesh id="survey" in="mesh"/>
</graph>
