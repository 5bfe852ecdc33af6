<graph version="1">
  <description>A view from above, by the example plugin.</description>

  <read.mesh id="mesh" path="${input}"/>
  <cut.topology id="seams" in="mesh"/>
  <flatten.example.project id="flat" in="seams" axis="z"/>
  <check.layout id="check" in="flat"/>
  <write.obj in="check" path="layout.obj"/>
</graph>
