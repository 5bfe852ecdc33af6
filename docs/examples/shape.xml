<graph version="1">
  <description>A model's mirror and body parts, with the borders between the parts as lines.</description>

  <param name="along" type="choice" choices="edges smooth" default="smooth">Where the borders may run.</param>

  <read.mesh    id="mesh" path="${input}"/>
  <prepare.mend id="mend" in="mesh"/>

  <prepare.symmetry id="mirror"  in="mend"/>
  <prepare.segment  id="body"    in="mirror" along="${along}"/>
  <prepare.seams    id="borders" in="body" from="segments"/>

  <write.mesh  in="borders" path="model.obj"/>
  <write.seams in="borders" path="borders.obj"/>
</graph>
