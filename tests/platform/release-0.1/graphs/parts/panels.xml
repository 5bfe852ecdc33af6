<graph version="1">
  <description>Cuts and flattens to a strain limit, with seams that can be sewn.</description>

  <input name="in" stage="mesh">The model, with any seams to start from.</input>
  <param name="max-strain" type="share">The limit.</param>
  <param name="effort" type="text">Of the cutter.</param>
  <param name="symmetry" type="text">Of the seams.</param>
  <param name="roll-width" type="length" default="">Of the material.</param>
  <param name="allowance" type="length">On each side of a piece.</param>
  <param name="cutter" type="node" default="">In place of cut.limit.</param>
  <param name="flattener" type="node" default="">In place of flatten.isometric.</param>
  <param name="trial" type="node" default="flatten.isometric seams=equal max-strain=${max-strain} fairing=30 overlap=allow">
    The flattener of the cutter's rounds.
  </param>

  <cut.limit         id="seams" in="in" max-strain="${max-strain}" max-width="${roll-width}" border="${allowance}"
                     along="smooth" symmetry="${symmetry}" keep="own" effort="${effort}"
                     smallest-piece="0.35%" dart-price="0.12" piece-price="0.12" hollow-price="5"
                     flattener="${trial}" instead="${cutter}"/>
  <flatten.isometric id="flat"  in="seams" seams="equal" max-strain="${max-strain}" fairing="30" instead="${flattener}"/>

  <output from="flat"/>
</graph>
