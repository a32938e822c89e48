{# What the other parts share. #}
{% set declaration %}<?xml version="1.0" encoding="UTF-8" standalone="yes"?>{% endset %}
{% set namespaces %}xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" xmlns:p="http://schemas.openxmlformats.org/presentationml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"{% endset %}

{% set colour_map %}
<p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" accent1="accent1" accent2="accent2" accent3="accent3"
  accent4="accent4" accent5="accent5" accent6="accent6" hlink="hlink" folHlink="folHlink"/>
{% endset %}

{% macro tree() %}
<p:spTree>
  <p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr>
  <p:grpSpPr/>
  {{ caller() }}
</p:spTree>
{% endmacro %}

{# With no frame, it is where the master has it. #}
{% macro placeholder(id, name, type, index=0, frame=none, anchor="t") %}
<p:sp>
  <p:nvSpPr>
    <p:cNvPr id="{{ id }}" name="{{ name }}"/>
    <p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr>
    <p:nvPr><p:ph type="{{ type }}" idx="{{ index }}"/></p:nvPr>
  </p:nvSpPr>
  <p:spPr>
    {% if frame %}
    <a:xfrm>
      <a:off x="{{ frame.x | emu }}" y="{{ frame.y | emu }}"/>
      <a:ext cx="{{ frame.width | emu }}" cy="{{ frame.height | emu }}"/>
    </a:xfrm>
    <a:prstGeom prst="rect"><a:avLst/></a:prstGeom>
    {% endif %}
  </p:spPr>
  {% if type != "sldImg" %}
  <p:txBody>
    <a:bodyPr{% if frame %} lIns="0" tIns="0" rIns="0" bIns="0" anchor="{{ anchor }}"{% endif %}/>
    <a:lstStyle/>
    <a:p><a:r><a:rPr lang="en-US"/><a:t>{{ name }}</a:t></a:r></a:p>
  </p:txBody>
  {% endif %}
</p:sp>
{% endmacro %}

{% macro style(pixels, heading=false) %}
<a:lvl1pPr algn="l">
  <a:defRPr sz="{{ pixels * 50 }}" b="{{ heading | int }}">
    <a:solidFill><a:schemeClr val="tx1"/></a:solidFill>
    <a:latin typeface="{{ '+mj-lt' if heading else '+mn-lt' }}"/>
  </a:defRPr>
</a:lvl1pPr>
{% endmacro %}
