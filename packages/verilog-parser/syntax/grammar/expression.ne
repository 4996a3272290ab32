# Expressions (A.8). Operands and operators form a flat chain, which is folded by precedence once
# it is whole: a rule for each level of precedence would be several times slower.

expression -> chain {% ([chain]) => express.fold(chain) %}

chain ->
    operand                          {% ([operand]) => express.link(operand) %}
  | chain binary_operator operand    {% ([chain, operator, operand]) => express.link(operand, chain, operator) %}
  | chain "?" expression ":" operand {% ([chain, operator, whenTrue, , operand]) => express.link(operand, chain, operator, whenTrue) %}

binary_operator ->
    "+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^" | "~^" | "^~" | "&&" | "||"
  | "<<" | ">>" | "<<<" | ">>>" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "===" | "!=="

unary_operator -> "+" | "-" | "!" | "~" | "&" | "~&" | "|" | "~|" | "^" | "~^" | "^~"

operand ->
    reference
  | number
  | unary_operator operand {% ([operator, operand]) => express.unary(operator, operand) %}
  | %verilog %string_literal {% ([token]) => literal.string(token, false) %}
  | %verilog group
  | %verilog concatenation
  | %verilog reference arguments
      {% ([callee, args]): Syntax.FunctionCall => ({ kind: "call", callee, args, location: callee.location }) %}
  | %verilog system_call
  | %verilog %system_name "(" fixed_keyword ")" {% ([name, , type]) => literal.bitsOfType(name, type) %}

group -> "(" mintypmax ")" {% second %}

concatenation ->
    "{" expressions "}" {% ([open, parts]) => express.concatenation(open, parts) %}
  | "{" expression "{" expressions "}" "}"
      {% ([{ location }, count, , parts]): Syntax.Replication => ({ kind: "replicate", count, parts: items(parts), location }) %}

mintypmax ->
    expression
  | expression ":" expression ":" expression
      {% ([min, , typ, , max]): Syntax.MinTypMax => ({ kind: "mintypmax", min, typ, max, location: min.location }) %}

number ->
    plain_number
  | %based          {% ([token], context) => literal.based(token, token.text, context) %}
  | %decimal %based {% ([size, token], context) => literal.based(size, size.text + token.text, context) %}

# What may follow `#`. In `a = #1 'b0`, the 1 is the delay and not a size.
plain_number ->
    %decimal     {% ([token], context) => literal.decimal(token, context) %}
  | %sized       {% ([token], context) => literal.based(token, token.text, context) %}
  | %real_number {% ([token]) => literal.real(token) %}

reference -> path {% ([path]) => express.reference(path) %}

path ->
    %identifier          {% first %}
  | path "." %identifier {% append %}
  | path select          {% push %}

select ->
    "[" expression "]"                {% ([, index]): Syntax.Select => ({ kind: "index", index }) %}
  | "[" expression ":" expression "]" {% ([, left, , right]): Syntax.Select => ({ kind: "range", left, right }) %}
  | "[" expression select_direction expression "]"
      {% ([, base, { type }, width]): Syntax.Select => ({ kind: "indexed", base, direction: type, width }) %}

select_direction -> "+:" | "-:"

lvalue ->
    reference
  | "{" lvalues "}" {% ([open, parts]) => express.concatenation(open, parts) %}

assignment -> lvalue "=" expression
    {% ([target, , value]): Syntax.Assignment => ({ target, value, location: target.location }) %}

arguments -> %verilog "(" expressions:? ")" {% ([, args]) => items<Syntax.Expression>(args).map(structure.ordered) %}

system_call ->
    %system_name                          {% ([name]) => express.systemCall(name, undefined) %}
  | %system_name "(" system_arguments ")" {% ([name, , args]) => express.systemCall(name, args) %}

range -> "[" expression ":" expression "]"
    {% ([{ location }, left, , right]): Syntax.Range => ({ kind: "range", left, right, location }) %}

name -> %identifier {% ([{ text, location }]): Syntax.Name => ({ name: text, location }) %}

# Gives the values only.
attribute -> "(*" attribute_specs "*)" {% ([, list]) => items(list).filter(Boolean) %}

attribute_specs -> attribute_spec {% first %} | attribute_specs "," attribute_spec {% append %}

attribute_spec ->
    %identifier                {% () => undefined %}
  | %identifier "=" expression {% ([, , value]) => value %}

system_argument -> null | expression

system_arguments -> system_argument {% first %} | system_arguments "," system_argument {% append %}

expressions      -> expression   {% first %} | expressions "," expression        {% append %}
mintypmaxes      -> mintypmax    {% first %} | mintypmaxes "," mintypmax         {% append %}
references       -> reference    {% first %} | references "," reference          {% append %}
lvalues          -> lvalue       {% first %} | lvalues "," lvalue                {% append %}
assignments      -> assignment   {% first %} | assignments "," assignment        {% append %}
names            -> name         {% first %} | names "," name                    {% append %}
