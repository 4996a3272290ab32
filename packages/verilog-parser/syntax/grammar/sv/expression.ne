# Expressions (A.8).

chain ->
    chain "inside" "{" value_ranges "}" {% ([chain, keyword, , set]) => express.insideLink(chain, keyword, set) %}
  | chain %skipped_operator             {% ([chain, token]) => express.link(token.node, chain, token) %}

binary_operator -> "==?" | "!=?" | "->" | "<->"

value_ranges -> value_range {% first %} | value_ranges "," value_range {% append %}

value_range ->
    expression
  | "[" expression ":" expression "]" {% ([{ location }, low, , high]): Syntax.ValueRange => ({ kind: "value-range", low, high, location }) %}

operand ->
    primary
  | primary tail:+ {% ([operand, tails]) => express.withTails(operand, tails) %}
  | time_literal
  | stream
  | class_operand
  | %fill    {% ([token]) => literal.fill(token) %}
  | "$"      {% ([{ location }]): Syntax.Unbounded => ({ kind: "unbounded", location }) %}
  | "{" "}"  {% ([open]) => express.concatenation(open, undefined) %}
  | reference increment_operator {% ([target, operator]) => express.increment(target, operator, true) %}
  | increment_operator reference {% ([operator, target]) => express.increment(target, operator, false) %}
  | "new" "[" expression "]" group:?
      {% ([{ location }, , size, , from]): Syntax.NewArray => ({ kind: "new", size, from, location }) %}

# What selects, members and a cast's `'` can follow, besides a reference.
primary ->
    group
  | concatenation
  | call
  | system_call
  | pattern
  | %string_literal      {% ([token]) => literal.string(token, true) %}
  | type_of              {% ([type]) => typed.asExpression(type) %}
  | cast_type "'" group  {% ([to, , operand]) => express.cast(to, operand, to) %}
  | cast_keyword "'" group {% ([keyword, , operand]) => express.cast(keyword.type, operand, keyword) %}
  | cast_type pattern    {% ([type, pattern]): Syntax.Pattern => ({ ...pattern, type, location: type.location }) %}

cast_type -> reference | number | primary | simple_type

cast_keyword -> signing | "const"

simple_type -> simple_keyword {% ([keyword]) => typed.asExpression(declare.keywordType(keyword)) %}

simple_keyword -> vector_keyword | atom_keyword | plain_keyword

group ->
    "(" operator_assignment ")" {% second %}
  | "(" assignment ")"          {% ([, assignment]): Syntax.AssignmentExpression => ({ kind: "assignment", ...assignment }) %}

time_literal -> %time_literal {% ([token]) => literal.time(token) %}

# ---- Names and calls

reference ->
    package_name "::" path {% ([name, , path]) => express.scopedReference(name, path) %}
  | "$root" "." path       {% ([root, , path]) => express.rootedReference(root, path) %}

package_name -> %identifier | "$unit"

call -> reference call_suffix {% ([callee, suffix]) => express.call(callee, suffix) %}

call_suffix ->
    arguments with_clause:? {% ([args, clause]) => ({ args, with: clause }) %}
  | with_clause             {% ([clause]) => ({ args: [], with: clause }) %}

with_clause -> "with" "(" expression ")" {% ([, , value]) => value %} | %skipped_constraints {% ([{ node }]) => node %}

tail -> select | "." %identifier call_suffix:? {% ([, name, suffix]) => ({ name, suffix }) %}

arguments -> "(" argument_list ")" {% ([open, list]) => express.callArguments(open, list) %}

argument_list -> argument:? {% first %} | argument_list "," argument:? {% append %}

argument ->
    expression {% ([value]) => structure.ordered(value) %}
  | "." %identifier "(" expression:? ")" {% ([, { text, location }, , value]): Syntax.Argument => ({ name: text, value, location }) %}

system_argument -> type_expression

# ---- Assignments

lvalue ->
    stream
  | pattern
  | reference pattern {% ([type, pattern]): Syntax.Pattern => ({ ...pattern, type, location: type.location }) %}

operator_assignment -> lvalue assignment_operator expression {% express.operatorAssignment %}

assignment_operator -> "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | "<<<=" | ">>>="

increment ->
    lvalue increment_operator {% ([target, operator]) => express.increment(target, operator, true) %}
  | increment_operator lvalue {% ([operator, target]) => express.increment(target, operator, false) %}

increment_operator -> "++" | "--"

# ---- Assignment patterns and streams

pattern ->
    "'" "{" pattern_items:? "}" {% ([open, , list]) => express.pattern(open, items(list)) %}
  | "'" "{" expression "{" expressions "}" "}"
      {% ([open, , count, , list]) => express.pattern(open, items<Syntax.Expression>(list).map(express.patternItem), count) %}

pattern_items -> pattern_item {% first %} | pattern_items "," pattern_item {% append %}

pattern_item ->
    expression                 {% ([value]) => express.patternItem(value) %}
  | pattern_key ":" expression {% ([key, , value]): Syntax.PatternItem => ({ key, value, location: key.location }) %}
  | "default" ":" expression   {% ([{ location }, , value]): Syntax.PatternItem => ({ key: "default", value, location }) %}

pattern_key -> expression | simple_type

stream -> "{" stream_direction slice:? "{" stream_parts "}" "}"
    {% ([{ location }, { type }, slice, , parts]): Syntax.Stream => ({ kind: "stream", direction: type, slice, parts: items(parts), location }) %}

stream_direction -> "<<" | ">>"

slice -> expression | spelled_type {% ([type]) => typed.asExpression(type) %}

stream_parts -> stream_part {% first %} | stream_parts "," stream_part {% append %}

stream_part ->
    expression               {% ([value]) => ({ value }) %}
  | expression "with" select {% ([value, , select]) => ({ value, with: select }) %}

# ---- Objects and tagged unions, which are only read past

class_operand ->
    "null"                             {% ([{ location }]): Syntax.Null => ({ kind: "null", location }) %}
  | "this" tail:*                      {% ([keyword]) => unsupported("this", keyword) %}
  | "super" tail:*                     {% ([keyword]) => unsupported("this", keyword) %}
  | "new" new_source:?                 {% ([keyword]) => unsupported("new", keyword) %}
  | "tagged" %identifier               {% ([keyword], context) => context.unlessNext("{") ?? unsupported("tagged", keyword) %}
  | "tagged" %identifier tagged_value  {% ([keyword]) => unsupported("tagged", keyword) %}
  | class_member arguments:? tail:*

new_source -> arguments | reference

tagged_value -> reference | number | primary
