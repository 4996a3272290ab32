# Modules, interfaces and packages, and their items (A.1, A.4).

module_header ->
    module_keyword lifetime:? name package_import:* module_parameters:? module_ports:? ";"
      {% ([, lifetime, name, imports, parameters, ports]) => structure.header(name, parameters, ports, typeOf(lifetime), items(imports)) %}
  | "package" lifetime:? name ";" {% ([, lifetime, name]) => structure.header(name, [], undefined, typeOf(lifetime)) %}

module_keyword -> "interface" | "program"

module_parameters -> "#" "(" header_parameters:? ")" {% ([, , list]) => heading.parameters(list) %}

time_units ->
    "timeunit" time ";"          {% ([, unit]) => ({ unit }) %}
  | "timeunit" time "/" time ";" {% ([, unit, , precision]) => ({ unit, precision }) %}
  | "timeprecision" time ";"     {% ([, precision]) => ({ precision }) %}

time -> %time_literal

other_item ->
    typedef
  | package_import
  | let_declaration
  | bind
  | %skipped_item {% ([{ node }]) => node %}
  | system_call ";" {% ([call]) => structure.elaborationTask(call) %}
  | "export" exported_items ";"
      {% ([{ location }, list]): Syntax.PackageImport => ({ kind: "export", items: items(list), location }) %}
  | "modport" modports ";"
      {% ([{ location }, list]): Syntax.ModportDeclaration => ({ kind: "modport", modports: items(list), location }) %}
  | idle_keyword null_statement {% ([{ type, location }, body]): Syntax.Process => ({ kind: type, body, location }) %}
  | "alias" lvalue aliased:+ ";"
      {% ([{ location }, first, others]): Syntax.Alias => ({ kind: "alias", nets: [first, ...items(others)], location }) %}

aliased -> "=" lvalue {% second %}

idle_keyword -> "initial" | "final"

process_keyword -> "always_comb" | "always_latch" | "always_ff" | "final"

check_edges -> "edge" {% () => [...specify.transitionsOf("posedge"), ...specify.transitionsOf("negedge")] %}

# ---- Packages

package_import -> "import" package_items ";"
    {% ([{ location }, list]): Syntax.PackageImport => ({ kind: "import", items: items(list), location }) %}

package_items  -> package_item  {% first %} | package_items "," package_item   {% append %}
exported_items -> exported_item {% first %} | exported_items "," exported_item {% append %}

package_item -> %identifier "::" %identifier {% structure.packageItem %} | %identifier "::" "*" {% structure.packageItem %}

exported_item -> package_item | "*" "::" "*" {% structure.packageItem %}

# ---- Interfaces

modports -> modport {% first %} | modports "," modport {% append %}

modport -> name "(" modport_items ")" {% ([name, , list]) => heading.modport(name, list) %}

modport_items ->
    modport_item                   {% first %}
  | modport_items "," modport_item {% append %}
  | modport_items "," modport_port {% append %}

modport_item -> modport_direction modport_port {% ([{ type }, port]) => ({ ...port, direction: type }) %}

modport_direction -> direction | "ref" | "import" | "export" | "clocking"

modport_port ->
    name
  | "." name "(" expression:? ")"                   {% ([, name, , value]) => ({ ...name, value }) %}
  | "task" name subroutine_ports:?                  {% second %}
  | "function" result_type name subroutine_ports:? {% ([, , name]) => name %}

# ---- Instances

bind -> "bind" reference bound_instances:? instantiation
    {% ([{ location }, target, list, instantiation]): Syntax.Bind => ({ kind: "bind", target, instances: items(list), instantiation, location }) %}

bound_instances -> ":" references {% second %}

instance -> %identifier dimension:* connections
    {% ([{ text, location }, dimensions, connections]): Syntax.Instance => ({ name: text, dimensions: items(dimensions), connections, location }) %}

connection -> type_expression

named_connection ->
    "." %identifier {% ([, name]) => structure.implicitConnection(name) %}
  | "." "*"         {% ([{ location }]): Syntax.Argument => ({ name: "*", location }) %}

# ---- Generate constructs

generate_block ->
    "begin" generate_label:? generate_item:* "end" end_label
      {% ([keyword, name, list, , label], context) => structure.generateBlock(keyword, control.closed(name, label), list, context) %}
  | name ":" "begin" generate_label:? generate_item:* "end" end_label
      {% ([before, , keyword, name, list, , label], context) =>
           structure.generateBlock(keyword, control.closed(control.onlyName(before, name), label), list, context) %}

generate_item -> module_item | ";" {% () => undefined %}

genvar_initial -> "genvar" genvar_assignment {% ([, initial]) => ({ initial, declaresGenvar: true }) %}

genvar_step -> operator_assignment {% ([step]) => structure.genvarStep(step) %} | increment {% ([step]) => structure.genvarStep(step) %}
