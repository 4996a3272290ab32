# The grammar of IEEE 1364-2005 Annex A, for nearley. scripts/grammar.js compiles it.
#
# Earley parsing is quick only if the grammar is unambiguous and its lists are left-recursive, so
# keep it so. A list (`x:*`, `x:+`, or `first` and `append`) is linked, since partial parses share
# it; `items` makes it an array. Attributes never reach this grammar, except through `attribute`.
#
# A postprocessor is TypeScript, and gets the parts of the rule and a ParseContext. A rule without
# one stands for its first part.
#
# systemverilog.ne adds to these rules. It leaves out those that start with %verilog, which is a
# mark and no part of the rule.

@{%
import type * as Syntax from "./tree.js";
import * as declare from "./build/declaration.js";
import * as express from "./build/expression.js";
import * as heading from "./build/header.js";
import { append, first, items, push, second, typeOf } from "./build/list.js";
import * as literal from "./build/literal.js";
import * as structure from "./build/module.js";
import * as specify from "./build/specify.js";
import * as control from "./build/statement.js";
%}

@lexer tokens

@include "./module.ne"
@include "./declaration.ne"
@include "./instance.ne"
@include "./generate.ne"
@include "./udp.ne"
@include "./specify.ne"
@include "./statement.ne"
@include "./expression.ne"

# Where a parse can start. Each but an expression ends by itself, whatever token comes next.
goal_module_header -> module_header
goal_module_item   -> module_item
goal_primitive     -> primitive
goal_attribute     -> attribute
goal_expression    -> expression %end_of_file
