{% from "template/parts.xml" import declaration, namespaces, placeholder, tree %}{{ declaration }}
{# The briefing's slides use the first. The second is for slides that the briefer adds. #}
{% set with_text = name.endswith("2.xml") %}
<p:sldLayout {{ namespaces }} type="{{ 'tx' if with_text else 'titleOnly' }}" preserve="1">
  <p:cSld name="{{ 'Title and text' if with_text else 'Title only' }}">
    {% call tree() %}
    {{ placeholder(2, "Title", "title") }}
    {{ placeholder(3, "Text", "body", 1) if with_text else "" }}
    {% endcall %}
  </p:cSld>
  <p:clrMapOvr><a:masterClrMapping/></p:clrMapOvr>
</p:sldLayout>
