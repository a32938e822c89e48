{% from "template/parts.xml" import declaration, namespaces %}{{ declaration }}
<p:presentationPr {{ namespaces }}/>
