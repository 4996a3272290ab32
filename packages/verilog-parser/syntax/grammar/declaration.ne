# Declarations (A.2).

vector -> "signed":? range:? {% ([signed, range]) => declare.implicitType(signed, range) %}

fixed_type -> fixed_keyword {% ([keyword]) => declare.keywordType(keyword) %}

fixed_keyword -> "integer" | "time" | "real" | "realtime"

# The type of a parameter, or of a function's result.
value_type -> vector | fixed_type

declarator ->
    %verilog %identifier range:*        {% ([name, dimensions]) => declare.declarator(name, dimensions) %}
  | %verilog %identifier "=" expression {% ([name, , value]) => declare.declarator(name, undefined, value) %}

declarators -> declarator {% first %} | declarators "," declarator {% append %}

# ---- Nets

net_declaration -> %verilog net_keyword net_strength:? expansion:? vector delays:? declarators ";" {% declare.net %}

net_keyword ->
    "wire" | "tri" | "wand" | "triand" | "wor" | "trior" | "tri0" | "tri1" | "trireg"
  | "supply0" | "supply1" | "uwire"

expansion -> "vectored" | "scalared"

net_strength ->
    drive_strength         {% ([strength]) => ({ strength }) %}
  | "(" charge_keyword ")" {% ([, keyword]) => ({ charge: declare.strengthLevel(keyword) }) %}

charge_keyword -> "small" | "medium" | "large"

drive_strength ->
    "(" strength0 "," strength1 ")" {% ([, zero, , one]) => declare.driveStrength(zero, one) %}
  | "(" strength1 "," strength0 ")" {% ([, one, , zero]) => declare.driveStrength(zero, one) %}

strength0 -> "supply0" | "strong0" | "pull0" | "weak0" | "highz0"
strength1 -> "supply1" | "strong1" | "pull1" | "weak1" | "highz1"

delays ->
    "#" delay_value         {% ([, value]) => [value] %}
  | "#" "(" mintypmaxes ")" {% ([, , values]) => declare.delays(values) %}

# ---- Variables

variable_declaration ->
    %verilog "reg" vector declarators ";"  {% ([keyword, vector, names]) => declare.variable(keyword, names, vector) %}
  | %verilog fixed_keyword declarators ";" {% ([keyword, names]) => declare.variable(keyword, names) %}
  | %verilog "event" declarators ";"       {% ([keyword, names]) => declare.variable(keyword, names) %}

block_declaration ->
    %verilog variable_declaration {% ([declaration]) => declare.withoutValues(declaration) %}
  | %verilog parameter_declaration

# ---- Parameters

parameter_declaration -> %verilog parameter_head parameter_assignments ";"
    {% ([head, list]): Syntax.ParameterDeclaration => ({ ...head, assignments: items(list) }) %}

parameter_head ->
    %verilog "parameter" value_type  {% declare.parameterHead %}
  | %verilog "localparam" value_type {% declare.parameterHead %}

parameter_assignments -> parameter_assignment {% first %} | parameter_assignments "," parameter_assignment {% append %}

parameter_assignment -> %verilog named_value

named_value -> name "=" mintypmax {% ([name, , value]): Syntax.Declarator => ({ ...name, dimensions: [], value }) %}

# In a header, a comma may lead to one more name or to a new declaration.
header_parameters ->
    header_parameter                           {% first %}
  | header_parameters "," header_parameter     {% append %}
  | header_parameters "," parameter_assignment {% append %}

header_parameter -> parameter_head parameter_assignment
    {% ([head, assignment]): Syntax.ParameterDeclaration => ({ ...head, assignments: [assignment] }) %}

# ---- Ports

port_declaration -> port_head port_declarators ";"
    {% ([head, list]): Syntax.PortDeclaration => ({ ...head, declarators: items(list) }) %}

port_head -> direction port_type
    {% ([{ type, location }, portType]) => ({ kind: "port", direction: type, ...portType, location }) %}

direction -> "input" | "output" | "inout"

port_type ->
    %verilog value_type         {% ([dataType]) => ({ dataType }) %}
  | %verilog "reg" vector       {% ([keyword, vector]) => ({ dataType: declare.keywordType(keyword, vector) }) %}
  | %verilog net_keyword vector {% ([{ type }, dataType]) => ({ netType: type, dataType }) %}

port_declarators -> port_declarator {% first %} | port_declarators "," port_declarator {% append %}

port_declarator ->
    %verilog %identifier                {% ([name]) => declare.declarator(name, undefined) %}
  | %verilog %identifier "=" expression {% ([name, , value]) => declare.declarator(name, undefined, value) %}

header_ports ->
    header_port                      {% first %}
  | header_ports "," header_port     {% append %}
  | header_ports "," port_declarator {% append %}

header_port -> port_head port_declarator
    {% ([head, declarator]): Syntax.PortDeclaration => ({ ...head, declarators: [declarator] }) %}

# ---- Tasks and functions

task_declaration -> %verilog "task" "automatic":? name subroutine_declarations statement_or_null "endtask"
    {% ([, automatic, name, declarations, body]): Syntax.TaskDeclaration =>
         ({ kind: "task", ...name, lifetime: typeOf(automatic), declarations, body }) %}

function_declaration -> %verilog "function" "automatic":? value_type name subroutine_declarations statement_or_null "endfunction"
    {% ([, automatic, type, name, declarations, body]): Syntax.FunctionDeclaration =>
         ({ kind: "function", ...name, dataType: type, lifetime: typeOf(automatic), declarations, body }) %}

subroutine_declarations ->
    ";" subroutine_item:* {% ([, list]) => items(list) %}
  | "(" header_ports:? ")" ";" block_declaration:*
      {% ([, ports, , , list]) => [...heading.ports(ports, "input").map(declare.withoutValues), ...items(list)] %}

subroutine_item ->
    %verilog block_declaration
  | %verilog port_declaration {% ([declaration]) => declare.withoutValues(declaration) %}
