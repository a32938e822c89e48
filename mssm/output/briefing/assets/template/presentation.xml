{% from "template/parts.xml" import declaration, namespaces, style %}{{ declaration }}
<p:presentation {{ namespaces }}>
  <p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="rId1"/></p:sldMasterIdLst>
  <p:notesMasterIdLst><p:notesMasterId r:id="rId2"/></p:notesMasterIdLst>
  <p:sldSz cx="{{ description.WIDTH | emu }}" cy="{{ description.HEIGHT | emu }}"/>
  <p:notesSz cx="{{ paper.width | emu }}" cy="{{ paper.height | emu }}"/>
  <p:defaultTextStyle>{{ style(description.CELL_SIZE) }}</p:defaultTextStyle>
</p:presentation>
