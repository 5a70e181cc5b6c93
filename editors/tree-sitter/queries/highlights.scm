(comment) @comment
(string) @string
[(number) (superscript)] @number
(boolean) @constant.builtin
(wanted) @constant.builtin

(type (identifier) @type)
(enum name: (identifier) @type)
(enum value: (identifier) @constant)
(const name: (identifier) @constant)
(param name: (identifier) @variable.parameter)
(parameter name: (identifier) @variable.parameter)

(proc name: (identifier) @function)
(fn name: (identifier) @function)
(def name: (identifier) @function)
(dist name: (identifier) @function)
(pattern name: (identifier) @function)
(post_statement name: (identifier) @function)
(call_statement name: (identifier) @function)
(call name: (identifier) @function)
(weighted name: (identifier) @function.builtin)
(quantified name: (identifier) @function.builtin)
(measure name: (identifier) @function.builtin)
(witness name: (identifier) @property)
(record_statement name: (identifier) @property)

[
  "param" "const" "assume" "var" "def" "dist" "proc" "fn" "enum" "let" "skip" "if" "then" "else" "prob" "for" "in"
  "enqueue" "dequeue" "post" "post_rate" "from" "rate" "when" "and" "or" "not"
  "model" "memoryless" "always" "reach" "invariant" "exempt" "unless" "descent" "at" "claim" "before" "within" "until"
] @keyword
(record_statement "record" @keyword)
(cancel_statement "cancel" @keyword)
(remove_statement "remove" @keyword)

(binary operator: _ @operator)
[":=" "=" "~" "+=" "-=" ".." "@" "!"] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ";" ":"] @punctuation.delimiter
