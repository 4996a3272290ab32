# The grammar of IEEE 1800-2017 Annex A: that of Verilog, less the rules marked %verilog, and these.
#
# No rule knows whether a name is a type. The grammar stays unambiguous because a type's name is
# parsed as a reference, and only the name after it makes a declaration.

@{%
import * as asserting from "./build/assertion.js";
import * as typed from "./build/data-type.js";
import { unsupported } from "./build/unsupported.js";
%}

@include "./verilog.ne"
@include "./sv/module.ne"
@include "./sv/data-type.ne"
@include "./sv/declaration.ne"
@include "./sv/statement.ne"
@include "./sv/expression.ne"
@include "./sv/assertion.ne"

goal_time_units -> time_units
goal_end_label  -> ":" name {% second %}

# Without the test, an item would be complete before its label.
end_label ->
    null     {% (_, context) => context.unlessNext(":") %}
  | ":" name {% second %}
