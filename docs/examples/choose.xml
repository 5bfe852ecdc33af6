<graph version="1">
  <description>Trims a mesh, closes its holes, and writes it.</description>
  <param name="trim" type="text" default="">What to keep.</param>
  <param name="fill-holes" type="length" default="">The widest hole to close.</param>

  <read.mesh    id="mesh" path="${input}" size="200mm"/>
  <prepare.mend id="mend" in="mesh"/>
  <prepare.trim id="trim" in="mend" keep="${trim}"/>
  <prepare.fill id="fill" in="trim" width="${fill-holes}"/>
  <write.mesh   in="fill" path="chosen.obj"/>
</graph>
