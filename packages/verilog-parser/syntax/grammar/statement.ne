# Procedural statements (A.6).

statement -> if_statement | other_statement

statement_or_null -> if_statement | other_statement | null_statement

null_statement -> ";" {% ([{ location }]): Syntax.NullStatement => ({ kind: "null", location }) %}

# A chain of `else if` is a list, so its length costs no depth. An `else` belongs to the nearest
# `if`: a chain cannot end just before one.
if_statement ->
    if_branches                  {% ([branches], context) => context.unlessNext("else") ?? control.chain("if", branches) %}
  | if_branches "else" else_body {% ([branches, , otherwise]) => control.chain("if", branches, otherwise) %}

if_branches -> if_branch {% first %} | if_branches "else" if_branch {% append %}

if_branch -> "if" condition statement_or_null {% control.branch %}

else_body -> other_statement | null_statement

condition -> "(" expression ")" {% second %}

other_statement ->
    lvalue "=" assignment_control:? expression ";"
      {% ([target, , timing, value]) => control.assignment("blocking", target, timing, value) %}
  | lvalue "<=" assignment_control:? expression ";"
      {% ([target, , timing, value]) => control.assignment("nonblocking", target, timing, value) %}
  | hold_keyword assignment ";"
      {% ([{ type, location }, held]): Syntax.ProceduralContinuousAssignment => ({ kind: type, ...held, location }) %}
  | release_keyword lvalue ";"
      {% ([{ type, location }, target]): Syntax.ProceduralRelease => ({ kind: type, target, location }) %}
  | %verilog "begin" block_head:? statement_or_null:* "end" {% control.block %}
  | %verilog "fork" block_head:? statement_or_null:* "join" {% control.block %}
  | case_statement
  | "forever" statement_or_null
      {% ([{ location }, body]): Syntax.Forever => ({ kind: "forever", body, location }) %}
  | "repeat" condition statement_or_null
      {% ([{ location }, count, body]): Syntax.Repeat => ({ kind: "repeat", count, body, location }) %}
  | "while" condition statement_or_null
      {% ([{ location }, condition, body]): Syntax.While => ({ kind: "while", condition, body, location }) %}
  | %verilog "for" "(" assignment ";" expression ";" assignment ")" statement_or_null
      {% ([{ location }, , initial, , condition, , step, , body]): Syntax.For => ({ kind: "for", declarations: [], initial: [initial], condition, steps: [{ kind: "blocking", ...step }], body, location }) %}
  | timing_control statement_or_null
      {% ([timing, body]): Syntax.Timed => ({ kind: "timed", control: timing, body, location: timing.location }) %}
  | "wait" condition statement_or_null
      {% ([{ location }, condition, body]): Syntax.Wait => ({ kind: "wait", condition, body, location }) %}
  | "disable" reference ";"
      {% ([{ location }, target]): Syntax.Disable => ({ kind: "disable", target, location }) %}
  | "->" reference ";"
      {% ([{ location }, target]): Syntax.Trigger => ({ kind: "trigger", target, location }) %}
  | %verilog reference arguments:? ";"
      {% ([callee, args = []]): Syntax.TaskEnable => ({ kind: "enable", callee, args, location: callee.location }) %}
  | system_call ";"

hold_keyword    -> "assign" | "force"
release_keyword -> "deassign" | "release"
case_keyword    -> "case" | "casez" | "casex"

block_head -> ":" name block_declaration:*
    {% ([, name, declarations]) => ({ name, declarations: items(declarations) }) %}

case_statement -> case_keyword condition case_item:+ "endcase"
    {% ([{ type, location }, selector, list]): Syntax.Case => ({ kind: "case", type, selector, items: control.caseItems(list), location }) %}

case_item -> case_labels statement_or_null {% control.caseItem %}

case_labels ->
    expressions ":" {% ([list]) => control.caseLabels(list) %}
  | default_label

default_label -> "default" ":":? {% ([{ location }]) => ({ labels: [], location }) %}

timing_control -> delay_control | event_control

assignment_control ->
    timing_control
  | "repeat" condition event_control
      {% ([{ location }, count, event]): Syntax.RepeatControl => ({ kind: "repeat", count, event, location }) %}

delay_control ->
    "#" delay_value       {% ([{ location }, value]): Syntax.DelayControl => ({ kind: "delay", value, location }) %}
  | "#" "(" mintypmax ")" {% ([{ location }, , value]): Syntax.DelayControl => ({ kind: "delay", value, location }) %}

delay_value -> plain_number | reference

event_control -> "@" events
    {% ([{ location }, terms]): Syntax.EventControl => ({ kind: "event", terms, location }) %}

events ->
    reference           {% ([value]): Syntax.EventTerm[] => [{ value, location: value.location }] %}
  | "(" event_terms ")" {% ([, terms]) => items(terms) %}
  | "*"                 {% () => "*" %}
  | "(" "*" ")"         {% () => "*" %}

event_terms ->
    event_term                  {% first %}
  | event_terms "or" event_term {% append %}
  | event_terms "," event_term  {% append %}

event_term -> %verilog edge_keyword:? expression
    {% ([edge, value]): Syntax.EventTerm => ({ edge: typeOf(edge), value, location: (edge ?? value).location }) %}

edge_keyword -> "posedge" | "negedge"
