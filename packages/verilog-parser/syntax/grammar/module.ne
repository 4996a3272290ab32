# Modules (A.1). syntax/parser.ts asks for the header, and then for one item at a time.

module_header -> %verilog module_keyword name module_parameters:? module_ports:? ";"
    {% ([, name, parameters, ports]) => structure.header(name, parameters, ports) %}

module_keyword -> "module" | "macromodule"

module_parameters -> %verilog "#" "(" header_parameters ")" {% ([, , list]) => heading.verilogParameters(list) %}

module_ports ->
    "(" ports ")"        {% ([open, list]) => structure.listedPorts(open, list) %}
  | "(" header_ports ")" {% ([, list]) => structure.declaredPorts(heading.ports(list, "inout")) %}

ports -> port:? {% first %} | ports "," port:? {% append %}

port ->
    lvalue                    {% ([value]) => structure.unnamedPort(value) %}
  | "." name "(" lvalue:? ")" {% ([, name, , value]): Syntax.Port => ({ ...name, value }) %}

module_item -> generate_if | other_item

other_item ->
    port_declaration
  | net_declaration
  | variable_declaration
  | parameter_declaration
  | specparam_declaration
  | task_declaration
  | function_declaration
  | instantiation
  | gate_instantiation
  | generate_case
  | generate_for
  | generate_block
  | specify_block
  | "genvar" names ";"
      {% ([{ location }, names]): Syntax.GenvarDeclaration => ({ kind: "genvar", names: items(names), location }) %}
  | "assign" drive_strength:? delays:? assignments ";"
      {% ([{ location }, strength, delays = [], list]): Syntax.ContinuousAssign =>
           ({ kind: "assign", strength, delays, assignments: items(list), location }) %}
  | "defparam" overrides ";"
      {% ([{ location }, list]): Syntax.Defparam => ({ kind: "defparam", assignments: items(list), location }) %}
  | %verilog process_keyword statement
      {% ([{ type, location }, body]): Syntax.Process => ({ kind: type, body, location }) %}

process_keyword -> "initial" | "always"

overrides -> override {% first %} | overrides "," override {% append %}

override -> reference "=" mintypmax
    {% ([target, , value]): Syntax.Assignment => ({ target, value, location: target.location }) %}
