<graph version="1">
  <description>Reads and mends a mesh, and joins its parts.</description>

  <read.mesh     id="mesh" path="${input}"/>
  <prepare.mend  id="mend" in="mesh"/>
  <prepare.union in="mend"/>
</graph>
