<graph version="1">
  <description>Darts in a dome, cut for a conformal map in place of the springs.</description>

  <generate.cap  id="dome"   diameter="200mm" height="100mm" segments="90"/>
  <cut.darts     id="seams"  in="dome" max-strain="10%" overlap="forbid" flattener="flatten.bff"/>
  <flatten.bff   id="flat"   in="seams"/>
  <layout.pack   id="packed" in="flat"/>
  <check.layout  id="check"  in="packed"/>
  <write.preview in="check" path="darts.png" pixels="600"/>
</graph>
