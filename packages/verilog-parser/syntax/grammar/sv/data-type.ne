# Data types (A.2.2) and dimensions (A.2.5).

data_type -> named_type | spelled_type | type_of | class_type

# With the implicit type, which may be empty.
any_type -> data_type | implicit_type

# After a net's type, `#(...)` is a delay.
net_data_type -> named_type | spelled_type | type_of | implicit_type

# A type where an expression may stand too. Names and `type(...)` are expressions already.
type_expression -> spelled_type {% ([type]) => typed.asExpression(type) %} | parameterized_class

expression_or_type -> expression | type_expression

implicit_type -> null {% () => declare.NO_TYPE %} | sign_or_ranges

sign_or_ranges ->
    signing dimension:* {% ([sign, packed]) => typed.implicit(sign, packed) %}
  | dimension:+         {% ([packed]) => typed.implicit(undefined, packed) %}

signing -> "signed" | "unsigned"

named_type -> reference {% ([name], context) => typed.named(name) ?? context.reject %}

type_of -> "type" "(" expression_or_type ")"
    {% ([{ location }, , operand]): Syntax.TypeOf => ({ kind: "type-of", operand, location }) %}

spelled_type ->
    vector_keyword implicit_type {% ([keyword, vector]) => declare.keywordType(keyword, vector) %}
  | atom_keyword signing:?       {% ([keyword, sign]) => declare.keywordType(keyword, typed.implicit(sign, undefined)) %}
  | plain_keyword                {% ([keyword]) => declare.keywordType(keyword) %}
  | "enum" enum_base:? "{" enumerators "}" dimension:*
      {% ([{ location }, base, , members, , packed]): Syntax.EnumType => ({ kind: "enum", base, members: items(members), packed: items(packed), location }) %}
  | struct_keyword packing:? "{" member:+ "}" dimension:* {% typed.struct %}
  | "virtual" "interface":? %identifier class_parameters:? modport_name:? {% ([keyword]) => unsupported("virtual", keyword) %}

vector_keyword -> "logic" | "reg" | "bit"
atom_keyword   -> "byte" | "shortint" | "int" | "longint" | "integer" | "time"
plain_keyword  -> "real" | "realtime" | "shortreal" | "string" | "event" | "chandle"

# Of a function, or of a member of a tagged union.
void_type -> "void" {% ([keyword]) => declare.keywordType(keyword) %}

modport_name -> "." %identifier {% second %}

enum_base -> named_type | spelled_type | sign_or_ranges

enumerators -> enumerator {% first %} | enumerators "," enumerator {% append %}

enumerator -> name enumerator_range:? initializer:? {% ([name, range, value]): Syntax.Enumerator => ({ ...name, range, value }) %}

enumerator_range -> range | size

struct_keyword ->
    "struct"         {% ([keyword]) => ({ keyword }) %}
  | "union"          {% ([keyword]) => ({ keyword }) %}
  | "union" "soft"   {% ([keyword]) => ({ keyword, isSoft: true }) %}
  | "union" "tagged" {% ([keyword]) => ({ keyword, isTagged: true }) %}

packing -> "packed" signing:? {% ([, sign]) => ({ sign }) %}

member -> random_keyword:? member_type declarators ";"
    {% ([, dataType, list]): Syntax.MemberDeclaration => ({ dataType, declarators: items(list), location: dataType.location }) %}

member_type -> data_type | void_type

random_keyword -> "rand" | "randc"

dimension ->
    range       {% ([range]) => typed.queueOr(range) %}
  | size        {% ([size]) => typed.queueOr(size) %}
  | "[" "]"     {% ([{ location }]): Syntax.OpenDimension => ({ kind: "dynamic", location }) %}
  | "[" "*" "]" {% ([{ location }]): Syntax.OpenDimension => ({ kind: "wildcard", location }) %}

size -> "[" expression_or_type "]" {% ([{ location }, size]): Syntax.Size => ({ kind: "size", size, location }) %}

# ---- Classes, as far as their users name them

class_type -> parameterized_class | class_member

parameterized_class ->
    %identifier class_parameters                  {% ([name]) => unsupported("class", name) %}
  | %identifier "::" %identifier class_parameters {% ([name]) => unsupported("class", name) %}

class_parameters -> "#" connections

class_member ->
    parameterized_class "::" class_item
  | class_member "::" class_item
  | %identifier "::" %identifier "::" class_item {% ([name]) => unsupported("class", name) %}
  | %identifier "::" "new"                       {% ([name]) => unsupported("class", name) %}

class_item -> %identifier | "new"
