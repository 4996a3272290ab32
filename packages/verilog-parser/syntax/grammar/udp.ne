# User-defined primitives (A.5). Inside a table, each character is a token of its own.

primitive -> "primitive" name primitive_ports primitive_initial:? "table" table_row:+ "endtable" "endprimitive"
    {% ([, name, ports, initial, , rows]) => ({ kind: "primitive", ...name, ...ports, initial, rows: items(rows) }) %}

primitive_ports ->
    "(" names ")" ";" primitive_declaration:+
      {% ([, ports, , , list]) => ({ ports: items(ports), declarations: items(list) }) %}
  | "(" header_ports ")" ";"
      {% ([, list]) => structure.primitivePorts(heading.ports(list, "inout")) %}

primitive_declaration -> port_declaration | variable_declaration

primitive_initial -> "initial" name "=" expression ";" {% ([, name, , value]) => ({ ...name, value }) %}

table_row ->
    table_input:+ ":" table_output ";"                 {% ([inputs, , next]) => structure.tableRow(inputs, undefined, next) %}
  | table_input:+ ":" table_level ":" table_next ";" {% ([inputs, , state, , next]) => structure.tableRow(inputs, state, next) %}

table_input ->
    table_level
  | "r" | "f" | "p" | "n" | "*"
  | "(" table_level table_level ")" {% ([{ location }, from, to]) => ({ type: from.type + to.type, location }) %}

table_output -> "0" | "1" | "x"
table_level  -> table_output | "?" | "b"
table_next   -> table_output | "-"
