# Instances of modules, user-defined primitives and gates (A.3, A.4.1, A.5.4).

instantiation -> %identifier drive_strength:? parameter_values:? instances ";"
    {% ([{ text, location }, strength, parameters = [], list]): Syntax.Instantiation =>
         ({ kind: "instantiation", definition: text, strength, parameters, instances: items(list), location }) %}

parameter_values ->
    "#" delay_value {% ([, value]) => [structure.ordered(value)] %}
  | "#" connections {% second %}

instances -> instance {% first %} | instances "," instance {% append %}

instance ->
    %verilog %identifier range:? connections
      {% ([{ text, location }, range, connections]): Syntax.Instance => ({ name: text, dimensions: range ? [range] : [], connections, location }) %}
  | "(" expressions ")"
      {% ([open, list]): Syntax.Instance => ({ dimensions: [], connections: structure.orderedList(open, list), location: open.location }) %}

connections ->
    "(" ordered_connections ")" {% ([open, list]) => structure.orderedList(open, list) %}
  | "(" named_connections ")"   {% ([, list]) => items(list) %}

ordered_connections -> connection       {% first %} | ordered_connections "," connection     {% append %}
named_connections   -> named_connection {% first %} | named_connections "," named_connection {% append %}

connection -> null | mintypmax

named_connection -> "." %identifier "(" connection ")"
    {% ([, { text, location }, , value]): Syntax.Argument => ({ name: text, value, location }) %}

gate_instantiation ->
    gate_keyword drive_strength:? delays:? instances ";"
      {% ([keyword, strength, delays = [], list]) => structure.gate(keyword, strength, delays, list) %}
  | "pullup" pullup_strength:? instances ";"
      {% ([keyword, strength, list]) => structure.gate(keyword, strength, [], list) %}
  | "pulldown" pulldown_strength:? instances ";"
      {% ([keyword, strength, list]) => structure.gate(keyword, strength, [], list) %}

pullup_strength   -> drive_strength | "(" strength1 ")" {% ([, level]) => declare.driveStrength(level, level) %}
pulldown_strength -> drive_strength | "(" strength0 ")" {% ([, level]) => declare.driveStrength(level, level) %}

gate_keyword ->
    "and" | "nand" | "or" | "nor" | "xor" | "xnor" | "buf" | "not"
  | "bufif0" | "bufif1" | "notif0" | "notif1"
  | "nmos" | "pmos" | "cmos" | "rnmos" | "rpmos" | "rcmos"
  | "tran" | "tranif0" | "tranif1" | "rtran" | "rtranif0" | "rtranif1"
