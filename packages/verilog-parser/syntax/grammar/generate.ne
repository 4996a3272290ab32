# Generate constructs (A.4.2). Their `if` is built like the statement's.

generate_if ->
    generate_branches
      {% ([branches], context) => context.unlessNext("else") ?? control.chain("generate-if", branches) %}
  | generate_branches "else" generate_else_body
      {% ([branches, , otherwise]) => control.chain("generate-if", branches, otherwise) %}

generate_branches -> generate_branch {% first %} | generate_branches "else" generate_branch {% append %}

generate_branch -> "if" condition generate_body {% control.branch %}

generate_body ->
    generate_if {% ([item], context) => structure.generateBody(item, context) %}
  | generate_else_body

generate_else_body ->
    other_item {% ([item], context) => structure.generateBody(item, context) %}
  | ";"        {% ([{ location }]): Syntax.GenerateBlock => ({ kind: "generate-block", bracketed: false, items: [], location }) %}

generate_block -> %verilog "begin" generate_label:? module_item:* "end"
    {% ([keyword, name, list], context) => structure.generateBlock(keyword, name, list, context) %}

generate_label -> ":" name {% second %}

generate_case -> "case" condition generate_case_item:+ "endcase"
    {% ([{ location }, selector, list]): Syntax.GenerateCase =>
         ({ kind: "generate-case", selector, items: control.caseItems(list), location }) %}

generate_case_item -> case_labels generate_body {% control.caseItem %}

generate_for -> "for" "(" genvar_initial ";" expression ";" genvar_step ")" generate_body
    {% ([{ location }, , start, , condition, , step, , body]): Syntax.GenerateFor =>
         ({ kind: "generate-for", ...start, condition, step, body, location }) %}

genvar_initial -> genvar_assignment {% ([initial]) => ({ initial }) %}

genvar_step -> genvar_assignment

genvar_assignment -> name "=" expression {% ([name, , value]): Syntax.GenvarAssignment => ({ ...name, value }) %}
