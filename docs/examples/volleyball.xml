<graph version="1">
  <description>Improves a design whose panels are the groups of an OBJ file, such as models/volleyball.obj.</description>

  <param name="length-weight" type="number" default="0.00015">Higher gives shorter seams and fewer panels.</param>

  <read.mesh       id="mesh"  path="${input}"/>
  <prepare.mend    id="mend"  in="mesh"/>
  <prepare.seams   id="old"   in="mend" from="groups"/>
  <cut.variational id="seams" in="old" start="pieces" length-weight="${length-weight}"/>
  <flatten.bff     id="flat"  in="seams" scale="total"/>
  <layout.pack     id="sheet" in="flat"/>
  <measure.layout  in="sheet"/>
  <use             in="sheet" graph="finish.xml" name="layout"/>
</graph>
