<graph version="1">
  <description>What 'seamline inspect' runs. It prints the last node's notes, then what the others say, by their ids.</description>

  <read.mesh    id="reading" path="${input}"/>
  <prepare.mend id="mending" in="reading"/>
  <measure.mesh id="survey" in="reading" mended="mending"/>
</graph>
