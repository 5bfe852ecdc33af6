<graph version="1">
  <description>Checks a layout and writes it.</description>

  <input name="in" stage="flat">The layout.</input>
  <param name="name" type="text">What to call its files.</param>

  <check.layout  id="check" in="in"/>
  <write.obj     in="check" path="${name}.obj"/>
  <write.preview in="check" path="${name}.png"/>

  <output from="check"/>
</graph>
