{% from "template/parts.xml" import colour_map, declaration, namespaces, placeholder, style, tree %}{{ declaration }}
<p:sldMaster {{ namespaces }}>
  <p:cSld>
    <p:bg><p:bgRef idx="1001"><a:schemeClr val="bg1"/></p:bgRef></p:bg>
    {% call tree() %}
    {{ placeholder(2, "Title", "title", frame=layout.TITLE, anchor="ctr") }}
    {{ placeholder(3, "Text", "body", 1, layout.BODY) }}
    {% endcall %}
  </p:cSld>
  {{ colour_map }}
  <p:sldLayoutIdLst>
    <p:sldLayoutId id="2147483649" r:id="rId1"/>
    <p:sldLayoutId id="2147483650" r:id="rId2"/>
  </p:sldLayoutIdLst>
  <p:txStyles>
    <p:titleStyle>{{ style(layout.TITLE_SIZE, heading=true) }}</p:titleStyle>
    <p:bodyStyle>{{ style(36) }}</p:bodyStyle>
    <p:otherStyle>{{ style(description.CELL_SIZE) }}</p:otherStyle>
  </p:txStyles>
</p:sldMaster>
