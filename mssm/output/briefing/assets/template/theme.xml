{% from "template/parts.xml" import declaration %}{{ declaration }}
{% set plain %}<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>{% endset %}
<a:theme xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" name="MSSM">
  <a:themeElements>
    <a:clrScheme name="MSSM">
      {% for slot, tone in colours.items() %}
      <a:{{ slot }}><a:srgbClr val="{{ tone.light[1:] }}"/></a:{{ slot }}>
      {% endfor %}
    </a:clrScheme>
    <a:fontScheme name="MSSM">
      {% for role in ("majorFont", "minorFont") %}
      <a:{{ role }}><a:latin typeface="{{ description.FONT }}"/><a:ea typeface=""/><a:cs typeface=""/></a:{{ role }}>
      {% endfor %}
    </a:fontScheme>
    {# A theme has three of each style. Ours are all flat. #}
    <a:fmtScheme name="MSSM">
      <a:fillStyleLst>{{ plain * 3 }}</a:fillStyleLst>
      <a:lnStyleLst>{% for _ in range(3) %}<a:ln w="{{ 1.5 | emu }}">{{ plain }}</a:ln>{% endfor %}</a:lnStyleLst>
      <a:effectStyleLst>{% for _ in range(3) %}<a:effectStyle><a:effectLst/></a:effectStyle>{% endfor %}</a:effectStyleLst>
      <a:bgFillStyleLst>{{ plain * 3 }}</a:bgFillStyleLst>
    </a:fmtScheme>
  </a:themeElements>
</a:theme>
