<graph version="1">
  <description>Lays developable patches flat. It opens the rings that need it, and divides what is too wide.</description>

  <input name="in" stage="mesh">The patches.</input>
  <param name="overlap" type="text">With allow, a piece that overlaps itself is divided. With forbid, it is stretched.</param>
  <param name="roll-width" type="length" default="">Of the material.</param>
  <param name="allowance" type="length">On each side of a piece.</param>
  <param name="tabs" type="length" default="0mm">Their depth, which counts if there is no allowance.</param>
  <param name="flattener" type="node" default="">In place of flatten.isometric.</param>
  <param name="trial" type="node" default="flatten.isometric seams=equal overlap=${overlap}">
    The flattener of the cutter's rounds.
  </param>

  <cut.limit         id="seams" in="in" max-distortion="4.01" max-width="${roll-width}" border="${allowance}" tabs="${tabs}"
                     along="smooth" effort="low" smallest-piece="0.2%" flattener="${trial}"/>
  <flatten.isometric id="flat"  in="seams" seams="equal" instead="${flattener}"/>

  <output from="flat"/>
</graph>
