<graph version="1">
  <description>A tapered tub from card: glue tabs along its curved seams, and the lines about which it bends.</description>
  <param name="tabs" type="length" default="6mm">The depth of the tabs. 0 gives butt joints.</param>
  <param name="allowance" type="length" default="0mm">A seam allowance, in place of the tabs.</param>
  <param name="rulings" type="boolean" default="true">Bending lines on the curved pieces.</param>

  <generate.cone     id="tub"    diameter="70mm" top-diameter="50mm" height="60mm" closed="true"/>
  <check.size        id="room"   in="tub" allowance="${allowance}" tabs="${tabs}"/>
  <prepare.seams     id="rims"   in="room" from="60deg"/>
  <cut.topology      id="seams"  in="rims"/>
  <flatten.isometric id="flat"   in="seams"/>
  <layout.allowance  id="joints" in="flat" width="${allowance}" tabs="${tabs}" rulings="${rulings}" grain="none"/>
  <layout.nest       id="nest"   in="joints" turns="any" oversize="allow"/>
  <check.layout      id="check"  in="nest"/>
  <write.obj         id="obj"    in="check" path="layout.obj"/>
  <write.sheets      id="print"  in="check" page="A4" title="Tub"/>
  <write.cutter      id="cutter" in="check"/>
</graph>
