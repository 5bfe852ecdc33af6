<graph version="1">
  <description>Lays a mesh flat with @TYPE@.</description>
  <param name="size" type="length" default="">The longest side of the model's bounding box.</param>

  <read.mesh id="mesh" path="${input}" size="${size}"/>
  <prepare.mend id="sound" in="mesh"/>
  <@TYPE@ id="mine" in="sound" max-scale="10%"/>
  <flatten.isometric id="flat" in="mine"/>
  <layout.pack id="packed" in="flat"/>
  <check.layout id="check" in="packed"/>
  <measure.layout in="check"/>
  <write.obj in="check" path="layout.obj"/>
  <write.preview in="check" path="preview.png"/>
  <write.report in="check" path="report.html"/>
</graph>
