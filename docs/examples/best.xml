<graph version="1">
  <description>Two sets of darts in a dome. The shorter one wins, if it holds the limit.</description>
  <param name="max-strain" type="share" default="10%">What the material bears.</param>

  <generate.cap id="dome"      diameter="200mm" height="100mm" segments="60"/>
  <cut.cones    id="few"       in="dome" count="1"/>
  <cut.cones    id="many"      in="dome" count="24"/>
  <flatten.bff  id="flat-few"  in="few"/>
  <flatten.bff  id="flat-many" in="many"/>
  <choose.best  id="best"      in="flat-few flat-many" by="seam_length"
                at-most="strain_p99_pct:${max-strain} pieces:24" at-least="smallest_piece_pct:0.3%"/>
  <layout.pack  id="packed"    in="best"/>
  <check.layout id="check"     in="packed"/>
  <write.obj    in="check" path="layout.obj"/>
</graph>
