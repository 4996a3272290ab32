# Declarations (A.2).

declarator -> %identifier dimension:* initializer:? {% ([name, dimensions, value]) => declare.declarator(name, dimensions, value) %}

initializer -> "=" expression {% second %}

lifetime -> "static" | "automatic"

net_declaration -> net_keyword net_strength:? expansion:? net_data_type delays:? declarators ";" {% declare.net %}

variable_declaration -> variable_head declarators ";"
    {% ([head, list]): Syntax.VariableDeclaration => ({ ...head, declarators: items(list) }) %}

variable_head ->
    data_type                     {% ([dataType]) => ({ kind: "variable", dataType, location: dataType.location }) %}
  | variable_qualifier:+ any_type {% ([list, dataType], context) => typed.qualifiedVariable(list, dataType) ?? context.reject %}

variable_qualifier -> "const" | "var" | lifetime

block_declaration ->
    variable_declaration
  | parameter_declaration
  | typedef
  | package_import
  | let_declaration

typedef ->
    "typedef" data_type name dimension:* ";"
      {% ([, dataType, name, dimensions]): Syntax.Typedef => ({ kind: "typedef", ...name, dataType, dimensions: items(dimensions) }) %}
  | "typedef" restriction:? name ";"
      {% ([, restriction, name]): Syntax.Typedef => ({ kind: "typedef", ...name, restriction: typeOf(restriction), dimensions: [] }) %}

restriction -> "enum" | "struct" | "union" | "class" | "interface" "class" {% second %}

let_declaration -> "let" name let_formals:? "=" expression ";"
    {% ([, name, formals, , value]): Syntax.LetDeclaration => ({ kind: "let", ...name, formals: heading.formals(formals), value }) %}

let_formals -> "(" formals:? ")" {% second %}

formals -> formal {% first %} | formals "," formal {% append %}

formal ->
    declarator
  | written_type declarator {% ([dataType, declarator]): Syntax.Formal => ({ ...declarator, dataType }) %}
  | "untyped" declarator    {% ([, declarator]): Syntax.Formal => ({ ...declarator, dataType: undefined }) %}

written_type -> data_type | sign_or_ranges

# ---- Parameters

parameter_declaration -> parameter_head parameter_assignments ";"
    {% ([head, list]): Syntax.ParameterDeclaration => ({ ...head, assignments: declare.withValues(list) }) %}

parameter_head ->
    parameter_keyword any_type {% declare.parameterHead %}
  | parameter_keyword "type" restriction:?
      {% ([{ type, location }, , restriction]) => ({ kind: "type-parameter", keyword: type, restriction: typeOf(restriction), location }) %}

parameter_keyword -> "parameter" | "localparam"

parameter_assignment -> %identifier dimension:* parameter_value:?
    {% ([name, dimensions, value]) => declare.declarator(name, dimensions, value) %}

parameter_value -> "=" mintypmax {% second %} | "=" type_expression {% second %}

header_parameters -> parameter_assignment {% first %}

# Without a keyword, which comes from the parameter before.
header_parameter ->
    written_type parameter_assignment
      {% ([dataType, assignment]) => ({ kind: "parameter", dataType, assignments: [assignment], location: assignment.location }) %}
  | "type" restriction:? parameter_assignment
      {% ([{ location }, restriction, assignment]) => ({ kind: "type-parameter", restriction: typeOf(restriction), assignments: [assignment], location }) %}

# ---- Ports

port_head ->
    "ref" port_type         {% ([{ location }, portType]) => ({ kind: "port", direction: "ref", ...portType, location }) %}
  | "const" "ref" port_type {% ([{ location }, , portType]) => ({ kind: "port", direction: "ref", isConst: true, ...portType, location }) %}

port_type -> any_type {% ([dataType]) => ({ dataType }) %} | port_kind_and_type

port_kind_and_type ->
    net_keyword net_data_type {% ([{ type }, dataType]) => ({ netType: type, dataType }) %}
  | "var" any_type            {% ([, dataType]) => ({ isVar: true, dataType }) %}

port_declarator -> declarator

header_port ->
    undirected_port declarator
      {% ([portType, declarator]) => ({ kind: "port", hasNoDirection: true, ...portType, declarators: [declarator], location: declarator.location }) %}
  | direction "." name "(" expression:? ")" {% ([, , name]) => heading.refuseExplicitPort(name) %}

undirected_port ->
    port_kind_and_type
  | written_type               {% ([dataType]) => ({ dataType }) %}
  | "interface" modport_name:? {% ([keyword, modport]) => ({ dataType: typed.genericInterface(keyword, modport) }) %}

# ---- Tasks and functions

task_declaration -> "task" lifetime:? subroutine_name subroutine_ports:? ";" subroutine_item:* "endtask" end_label
    {% ([, lifetime, name, ports, , list, , label]): Syntax.TaskDeclaration =>
         ({ kind: "task", lifetime: typeOf(lifetime), ...control.subroutine(name, ports, list, label) }) %}

function_declaration -> "function" lifetime:? result_type subroutine_name subroutine_ports:? ";" subroutine_item:* "endfunction" end_label
    {% ([, lifetime, dataType, name, ports, , list, , label]): Syntax.FunctionDeclaration =>
         ({ kind: "function", dataType, lifetime: typeOf(lifetime), ...control.subroutine(name, ports, list, label) }) %}

subroutine_name -> name | name "." name {% ([port, , name]) => ({ ...name, port }) %}

result_type -> any_type | void_type

subroutine_ports -> "(" subroutine_port_list:? ")" {% ([, list]) => heading.ports(list, "input") %}

subroutine_port_list -> subroutine_port {% first %} | subroutine_port_list "," subroutine_port {% append %}

subroutine_port -> header_port | declarator

subroutine_item -> block_item | port_declaration {% ([declaration]) => ({ declaration }) %}
