<graph version="1">
  <description>Joins the parts of a model, and writes their outer skin as skin.obj.</description>

  <read.mesh     id="mesh" path="${input}"/>
  <prepare.mend  id="mend" in="mesh"/>
  <prepare.union id="skin" in="mend"/>
  <write.mesh    in="skin" path="skin.*"/>
</graph>
