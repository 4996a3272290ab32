# Specify blocks (A.7).

specify_block -> "specify" specify_item:* "endspecify"
    {% ([{ location }, list]): Syntax.SpecifyBlock => ({ kind: "specify", items: items(list), location }) %}

specify_item ->
    specparam_declaration
  | path_condition:? "(" edge_keyword:? references polarity:? path_arrow path_destinations ")" "=" path_delays ";"
      {% ([condition, { location }, edge, sources, , arrow, destinations, , , delays]): Syntax.PathDeclaration => ({
           kind: "path", condition, edge: typeOf(edge), sources: items(sources), full: arrow.type === "*>",
           destinations: items(destinations), delays: items(delays), location,
         }) %}
  | %system_name "(" check_arguments ")" ";"
      {% ([{ text, location }, , args]): Syntax.TimingCheck => ({ kind: "timing-check", name: text, args: items(args), location }) %}
  | pulse_keyword references ";"
      {% ([{ type, location }, outputs]): Syntax.PulseStyle => ({ kind: "pulse-style", style: type, outputs: items(outputs), location }) %}

pulse_keyword -> "pulsestyle_onevent" | "pulsestyle_ondetect" | "showcancelled" | "noshowcancelled"

specparam_declaration -> "specparam" range:? specparams ";"
    {% ([keyword, range, list]): Syntax.ParameterDeclaration =>
         ({ ...declare.parameterHead([keyword, declare.implicitType(undefined, range)]), assignments: items(list) }) %}

specparams -> specparam {% first %} | specparams "," specparam {% append %}

specparam ->
    named_value
  | name "=" "(" mintypmax "," mintypmax ")" {% ([name, , , value]) => specify.pulseLimits(name, value) %}

# ---- Module paths

path_condition -> "if" condition {% second %} | "ifnone" {% () => "ifnone" %}

polarity   -> "+" | "-"
path_arrow -> "=>" | "*>"

path_destinations -> references | "(" references data_polarity expression ")" {% second %}

data_polarity -> "+:" | "-:" | polarity:? ":"

# A single delay in parentheses is an expression already.
path_delays ->
    mintypmaxes
  | "(" mintypmaxes "," mintypmax ")" {% ([, list, comma, last]) => append([list, comma, last]) %}

# ---- Timing checks

check_arguments -> check_argument:? {% first %} | check_arguments "," check_argument:? {% append %}

check_argument -> check_edges:? mintypmax check_condition:?
    {% ([edges, value, condition]): Syntax.TimingCheckArgument => ({ edges, value, condition, location: value.location }) %}

check_condition -> "&&&" expression {% second %}

check_edges ->
    edge_keyword               {% ([{ type }]) => specify.transitionsOf(type) %}
  | "edge" "[" transitions "]" {% ([, , list]) => items(list) %}

transitions -> transition {% first %} | transitions "," transition {% append %}

# The lexer sees `01` as a number, `x1` as a name, and `0x` as one of each.
transition ->
    %decimal             {% specify.transition %}
  | %identifier          {% specify.transition %}
  | %decimal %identifier {% specify.transition %}
