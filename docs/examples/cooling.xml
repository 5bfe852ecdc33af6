<graph version="1">
  <description>One closed pipe that cools a surface, and is denser where that is painted, as on models/hood.obj.</description>

  <param name="spacing" type="length" default="90mm">Between stretches of pipe, where the surface is white.</param>

  <read.mesh    id="mesh" path="${input}"/>
  <prepare.mend id="mend" in="mesh"/>
  <cut.filling  id="pipe" in="mend" spacing="${spacing}" paint="2"/>
  <write.seams  in="pipe"/>
</graph>
