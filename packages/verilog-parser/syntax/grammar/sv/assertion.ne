# Assertions, sequences and properties (A.2.10, A.6.10).

other_statement ->
    immediate_assertion
  | item_assertion
  | "expect" "(" temporal ")" action_block
      {% ([keyword, , property, , actions]) => asserting.concurrent(keyword, property, actions) %}
  | "##" cycles statement_or_null {% ([keyword]) => unsupported("cycles", keyword) %}

other_item ->
    item_assertion          {% ([body]) => asserting.item(body) %}
  | name ":" item_assertion {% ([label, , body]) => asserting.item(control.labelled(label, body)) %}
  | process_keyword statement {% ([keyword, body]) => asserting.process(keyword.type, body, keyword) %}
  | temporal_declaration
  | "default" "clocking" name ";"
      {% ([{ location }, , name]): Syntax.DefaultClocking => ({ kind: "default-clocking", name, location }) %}
  | clocking_role:? "clocking" name:? event_control ";" "endclocking" end_label
      {% ([role, { location }, name, clock, , , label]): Syntax.DefaultClocking =>
           ({ kind: role ?? "clocking", name: control.closed(name, label), clock, location }) %}
  | "default" "disable" "iff" expression ";"
      {% ([{ location }, , , condition]): Syntax.DefaultDisable => ({ kind: "default-disable", condition, location }) %}

clocking_role -> "default" {% () => "default-clocking" %} | "global" {% () => "global-clocking" %}

item_assertion -> deferred_assertion | concurrent_assertion

immediate_assertion ->
    checking_keyword condition action_block {% ([keyword, condition, actions]) => asserting.immediate(keyword, condition, actions) %}
  | "cover" condition statement_or_null     {% ([keyword, condition, pass]) => asserting.immediate(keyword, condition, { pass }) %}

deferred_assertion ->
    checking_keyword deferral condition action_block
      {% ([keyword, deferred, condition, actions]) => asserting.immediate(keyword, condition, actions, deferred) %}
  | "cover" deferral condition statement_or_null
      {% ([keyword, deferred, condition, pass]) => asserting.immediate(keyword, condition, { pass }, deferred) %}

deferral -> "#" %decimal {% ([, delay]) => asserting.zeroDelay(delay) %} | "final" {% () => "final" %}

concurrent_assertion ->
    checking_keyword "property" "(" temporal ")" action_block
      {% ([keyword, , , property, , actions]) => asserting.concurrent(keyword, property, actions) %}
  | "cover" "property" "(" temporal ")" statement_or_null
      {% ([keyword, , , property, , pass]) => asserting.concurrent(keyword, property, { pass }) %}
  | "cover" "sequence" "(" temporal ")" statement_or_null
      {% ([{ location }, , , property, , pass]) => asserting.concurrent({ type: "cover-sequence", location }, property, { pass }) %}
  | "restrict" "property" "(" temporal ")" ";" {% ([keyword, , , property]) => asserting.concurrent(keyword, property, {}) %}

checking_keyword -> "assert" | "assume"

# After a lone `;`, an `else` belongs to an `if` further out.
action_block ->
    null_statement                       {% () => ({}) %}
  | statement                            {% ([pass], context) => context.unlessNext("else") ?? { pass } %}
  | statement:? "else" statement_or_null {% ([pass, , fail]) => ({ pass, fail }) %}

# ---- Declarations

temporal_declaration ->
    "sequence" name temporal_formals:? ";" variable_declaration:* temporal ";":? "endsequence" end_label {% asserting.declaration %}
  | "property" name temporal_formals:? ";" variable_declaration:* temporal ";":? "endproperty" end_label {% asserting.declaration %}

temporal_formals -> "(" temporal_formal_list:? ")" {% second %}

temporal_formal_list -> temporal_formal {% first %} | temporal_formal_list "," temporal_formal {% append %}

temporal_formal -> local_direction:? formal_type:? name dimension:* formal_default:?
    {% ([direction, type, name, dimensions, value]): asserting.WrittenFormal => ({ ...name, direction, type, dimensions: items(dimensions), value }) %}

local_direction -> "local" direction:? {% ([, direction]) => typeOf(direction) ?? "input" %}

formal_type -> written_type | "var" written_type {% second %} | untyped_keyword {% () => "untyped" %}

untyped_keyword -> "untyped" | "sequence" | "property"

formal_default -> "=" actual {% second %}

# ---- Sequences and properties
#
# As in an expression, operands and operators form a flat chain, which is then folded by precedence.
# The `else` of a property's `if` counts as an operator.

temporal -> temporal_chain {% ([chain]) => asserting.fold(chain) %}

temporal_chain -> temporal_lead:? temporal_operand {% push %}

temporal_lead ->
    temporal_lead:? temporal_prefix {% push %}
  | temporal_chain temporal_infix   {% push %}

temporal_prefix ->
    cycle_delay
  | "not"                         {% ([keyword]) => asserting.operator(keyword) %}
  | counted_keyword count:?       {% ([keyword, count]) => asserting.operator(keyword, { count }) %}
  | conditional_keyword condition {% ([keyword, condition]) => asserting.operator(keyword, { condition }) %}
  | "disable" "iff" condition     {% ([keyword, , condition]) => asserting.operator(keyword, { condition }) %}
  | event_control                 {% ([clock]) => asserting.operator({ type: "@", location: clock.location }, { clock }) %}

counted_keyword     -> "nexttime" | "s_nexttime" | "always" | "s_always" | "eventually" | "s_eventually"
conditional_keyword -> "if" | "accept_on" | "reject_on" | "sync_accept_on" | "sync_reject_on"

temporal_infix -> cycle_delay | temporal_operator {% ([keyword]) => asserting.operator(keyword) %}

temporal_operator ->
    "throughout" | "within" | "intersect" | "and" | "or" | "iff" | "implies" | "else"
  | "until" | "s_until" | "until_with" | "s_until_with" | "|->" | "|=>" | "#-#" | "#=#"

cycle_delay -> "##" cycles {% ([keyword, count]) => asserting.operator(keyword, { count }) %}

cycles -> cycle_number {% ([number]) => asserting.count(number) %} | count | open_count

cycle_number -> plain_number | reference | condition

count -> "[" count_range "]" {% second %}

count_range ->
    expression                {% ([number]) => asserting.count(number) %}
  | expression ":" expression {% ([low, , high]) => asserting.count(low, high) %}

open_count -> "[" "*" "]" {% ([, sign]) => asserting.openCount(sign) %} | "[" "+" "]" {% ([, sign]) => asserting.openCount(sign) %}

temporal_operand ->
    repeatable
  | repeatable open_count {% ([operand, count]) => asserting.repetition(operand, "*", count) %}
  | repeatable "[" repeat_operator count_range "]" {% ([operand, , { type }, count]) => asserting.repetition(operand, type, count) %}
  | "first_match" "(" matching ")"    {% ([keyword, , operand]) => asserting.unary(keyword, operand) %}
  | strength_keyword "(" temporal ")" {% ([keyword, , operand]) => asserting.unary(keyword, operand) %}
  | "case" condition property_case_item:+ "endcase"
      {% ([{ location }, selector, list]): Syntax.PropertyCase => ({ kind: "property-case", selector, items: control.caseItems(list), location }) %}

repeat_operator  -> "*" | "=" | "->"
strength_keyword -> "strong" | "weak"

property_case_item -> case_labels temporal ";" {% control.caseItem %}

# What holds only expressions is an expression already.
repeatable ->
    expression
  | "(" matching ")"          {% ([, inner], context) => asserting.isExpression(inner) ? context.reject : inner %}
  | reference "(" actuals ")" {% ([callee, , list], context) => asserting.instance(callee, list) ?? context.reject %}

matching ->
    temporal
  | temporal "," for_steps
      {% ([operand, { location }, list]): Syntax.MatchItems => ({ kind: "match-items", operand, items: items(list), location }) %}

actuals -> named_actual:? {% first %} | actuals "," named_actual:? {% append %}

named_actual ->
    actual                           {% ([value]): Syntax.Actual => ({ value, location: value.location }) %}
  | "." %identifier "(" actual:? ")" {% ([, { text, location }, , value]): Syntax.Actual => ({ name: text, value, location }) %}

actual -> temporal | edge_terms {% ([terms]) => asserting.edgeArgument(terms) %}

edge_terms -> edge_term {% first %} | edge_terms "or" edge_term {% append %}

edge_term -> event_edge expression event_condition:?
    {% ([{ type, location }, value, iff]): Syntax.EventTerm => ({ edge: type, value, iff, location }) %}

system_argument -> event_control {% ([clock]): Syntax.ClockArgument => ({ kind: "clock-argument", clock, location: clock.location }) %}
