<graph version="1">
  <description>A cap for sewing: darts and a hem, with an allowance, tiled over pages.</description>
  <param name="allowance" type="length" default="10mm">The width of the seam allowance.</param>
  <param name="roll-width" type="length" default="">The width of the cloth. Unset: each piece is nested on pages.</param>
  <param name="page" type="text" default="A4">The paper.</param>

  <generate.cap     id="dome"   diameter="300mm" height="120mm" segments="60"/>
  <cut.darts        id="seams"  in="dome" max-strain="6%" overlap="forbid" flattener="flatten.bff"/>
  <flatten.bff      id="flat"   in="seams"/>
  <layout.allowance id="sew"    in="flat" width="${allowance}"/>
  <layout.nest      id="nest"   in="sew" page="${page}" roll-width="${roll-width}" oversize="allow" turns="half"/>
  <check.layout     id="check"  in="nest"/>
  <write.obj        id="obj"    in="check" path="layout.obj"/>
  <write.sheets     id="print"  in="check" page="${page}" title="Cap"/>
  <write.cutter     id="cutter" in="check"/>
</graph>
