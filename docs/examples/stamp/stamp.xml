<graph version="1">
  <description>A paper model with a text on each piece, by the example plugin.</description>

  <read.mesh            id="mesh"  path="${input}" size="100mm"/>
  <unfold.search        id="net"   in="mesh" page="A4"/>
  <layout.example.stamp id="stamp" in="net" text="Job 7"/>
  <layout.tabs          id="tabs"  in="stamp"/>
  <layout.nest          id="nest"  in="tabs"/>
  <write.sheets         in="nest"/>
  <write.cutter         in="nest"/>
</graph>
