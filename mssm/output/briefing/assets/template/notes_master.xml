{% from "template/parts.xml" import colour_map, declaration, namespaces, placeholder, style, tree %}{{ declaration }}
{% set picture, notes = paper._replace(x=60, y=120, width=960, height=1200).split_top(540, 60) %}
<p:notesMaster {{ namespaces }}>
  <p:cSld>
    {% call tree() %}
    {{ placeholder(2, "Slide", "sldImg", 2, picture) }}
    {{ placeholder(3, "Notes", "body", 3, notes) }}
    {% endcall %}
  </p:cSld>
  {{ colour_map }}
  <p:notesStyle>{{ style(description.SMALLEST) }}</p:notesStyle>
</p:notesMaster>
