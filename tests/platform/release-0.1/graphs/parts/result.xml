<graph version="1">
  <description>Checks and measures a layout, and writes layout.obj, preview.png and report.html.</description>

  <input name="in" stage="flat">The layout.</input>
  <param name="overlap" type="choice" choices="warn forbid" default="forbid">What an overlap leads to.</param>
  <param name="max-strain" type="share" default="">What the graph promises, whichever nodes have made the layout.</param>

  <check.layout   id="check"   in="in" overlap="${overlap}" max-strain="${max-strain}"/>
  <write.obj      id="obj"     in="check" path="layout.obj"/>
  <write.preview  id="preview" in="check" path="preview.png"/>
  <write.report   id="page"    in="check" path="report.html"/>
  <measure.layout id="measure" in="check"/>

  <output from="check"/>
</graph>
