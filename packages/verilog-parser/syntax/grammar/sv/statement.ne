# Procedural statements (A.6).

other_statement ->
    block
  | side_effect ";"
  | statement_label statement_or_null {% ([label, statement]) => control.labelled(label, statement) %}
  | qualifier if_statement     {% ([{ type }, chain]): Syntax.If => ({ ...chain, qualifier: type }) %}
  | qualifier case_statement   {% ([{ type }, statement]): Syntax.Case => ({ ...statement, qualifier: type }) %}
  | "do" statement_or_null "while" condition ";"
      {% ([{ location }, body, , condition]): Syntax.While => ({ kind: "do-while", condition, body, location }) %}
  | "for" "(" for_initial:? ";" expression:? ";" for_steps:? ")" statement_or_null
      {% ([{ location }, , start, , condition, , steps, , body]): Syntax.For =>
           ({ kind: "for", declarations: [], initial: [], ...start, condition, steps: items(steps), body, location }) %}
  | "foreach" "(" reference "[" loop_variables "]" ")" statement_or_null
      {% ([{ location }, , array, , variables, , , body]): Syntax.Foreach => ({ kind: "foreach", array, variables: items(variables), body, location }) %}
  | jump_keyword ";"           {% ([{ type, location }]): Syntax.Jump => ({ kind: type, location }) %}
  | "return" expression:? ";"  {% ([{ location }, value]): Syntax.Jump => ({ kind: "return", value, location }) %}
  | "wait" "fork" ";"          {% ([{ location }]): Syntax.ForkControl => ({ kind: "wait-fork", location }) %}
  | "disable" "fork" ";"       {% ([{ location }]): Syntax.ForkControl => ({ kind: "disable-fork", location }) %}
  | "->>" assignment_control:? reference ";"
      {% ([{ location }, timing, target]): Syntax.Trigger => ({ kind: "trigger", nonblocking: true, control: timing, target, location }) %}
  | "wait_order" "(" references ")" order_actions {% ([keyword]) => unsupported("wait_order", keyword) %}
  | class_member tail:* class_member_use:? ";"
  | %skipped_statement {% ([{ node }]) => node %}

order_actions -> statement_or_null {% (_, context) => context.unlessNext("else") %} | statement:? "else" statement_or_null

class_member_use -> arguments | "=" expression

# What may be a step of a `for` loop too.
side_effect ->
    operator_assignment {% ([value]) => control.evaluation(value) %}
  | increment           {% ([value]) => control.evaluation(value) %}
  | void_type "'" group {% ([type, , operand]) => control.discarded(express.cast(typed.asExpression(type), operand, type)) %}
  | reference           {% ([callee]) => control.enable(callee) %}
  | call tail:*         {% ([call, tails]) => control.enable(express.withTails(call, tails)) %}

jump_keyword -> "break" | "continue"

qualifier -> "unique" | "unique0" | "priority"

block ->
    begin_head block_item:* "end" end_label       {% control.mixedBlock %}
  | fork_head block_item:* join_keyword end_label {% control.mixedBlock %}

begin_head ->
    "begin" block_name:?          {% ([keyword, name]) => ({ keyword, name }) %}
  | name ":" "begin" block_name:? {% ([label, , keyword, name]) => ({ keyword, name: control.onlyName(label, name) }) %}

fork_head ->
    "fork" block_name:?          {% ([keyword, name]) => ({ keyword, name }) %}
  | name ":" "fork" block_name:? {% ([label, , keyword, name]) => ({ keyword, name: control.onlyName(label, name) }) %}

# Before a block, a label is the block's own name.
statement_label -> name ":" {% ([label], context) => context.unlessNext("begin") ?? context.unlessNext("fork") ?? label %}

join_keyword -> "join" | "join_any" | "join_none"

block_name -> ":" name {% second %}

# That declarations come first is checked afterwards, for a clearer error.
block_item -> statement_or_null | block_declaration {% ([declaration]) => ({ declaration }) %}

case_statement ->
    case_keyword condition "inside" inside_item:+ "endcase" {% ([keyword, selector, , list]) => control.caseInside(keyword, selector, list) %}
  | case_keyword condition %skipped_patterns                {% ([, , { node }]) => node %}

inside_item -> inside_labels statement_or_null {% control.caseItem %}

inside_labels -> value_ranges ":" {% ([list]) => control.caseLabels(list) %} | default_label

for_initial ->
    assignments      {% ([list]) => ({ initial: items(list) }) %}
  | for_declarations {% ([list]) => ({ declarations: heading.loopVariables(list) }) %}

for_declarations ->
    for_declaration                      {% first %}
  | for_declarations "," for_declaration {% append %}
  | for_declarations "," for_declarator  {% append %}

for_declaration -> variable_head for_declarator
    {% ([head, declarator]): Syntax.VariableDeclaration => ({ ...head, declarators: [declarator] }) %}

for_declarator -> %identifier initializer {% ([name, value]) => declare.declarator(name, undefined, value) %}

for_steps -> for_step {% first %} | for_steps "," for_step {% append %}

for_step ->
    side_effect
  | system_call
  | assignment {% ([step]): Syntax.ProceduralAssignment => ({ kind: "blocking", ...step }) %}

loop_variables -> name:? {% first %} | loop_variables "," name:? {% append %}

# ---- Timing controls

delay_value -> time_literal

event_terms ->
    event_group
  | event_terms "or" event_group {% control.joinTerms %}
  | event_terms "," event_group  {% control.joinTerms %}

# A lone expression in parentheses is an expression already.
event_group -> "(" event_terms ")" {% ([, list], context) => control.isPlainTerm(list) ? context.reject : list %}

event_term -> event_edge:? expression event_condition:?
    {% ([edge, value, iff]): Syntax.EventTerm => ({ edge: typeOf(edge), value, iff, location: (edge ?? value).location }) %}

event_edge -> edge_keyword | "edge"

event_condition -> "iff" expression {% second %}
