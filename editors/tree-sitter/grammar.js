// The DES language, as grammar/des.lalrpop has it. A free word such as `rate` is a keyword only where one can stand.

const PRECEDENCE = { conditional: 1, implies: 2, or: 3, and: 4, not: 5, compare: 6, sum: 7, product: 8, minus: 9, power: 10, index: 11 };

const RELATION = ["==", "!=", "<", "<=", ">", ">=", "≠", "≤", "≥", "⩽", "⩾", "≦", "≧", "=\u0338"];
const TILDE = ["~", "∼", "˜"];
const MINUS = ["-", "−", "–", "—", "‐", "‑", "‒"];

/** @type {(rule: RuleOrLiteral) => Rule} */
const list = (rule) => seq(rule, repeat(seq(",", rule)));
/** @type {(rule: RuleOrLiteral) => Rule} */
const parenthesised = (rule) => seq("(", optional(list(rule)), ")");

export default grammar({
  name: "des",
  word: ($) => $.identifier,
  extras: ($) => [/[\s\u00A0\u00AD\u2000-\u200F\u2060\uFEFF]/, $.comment],
  conflicts: ($) => [[$._free_word, $.remove_statement]],

  rules: {
    source_file: ($) => repeat($._item),

    _item: ($) =>
      choice($.param, $.const, $.assume, $.var, $.def, $.dist, $.proc, $.fn, $.enum, $.model, $.memoryless, $.reach, $.invariant, $.at_block, $.claim, $.witness),

    param: ($) => seq("param", list(field("name", $.identifier)), ":", $.type, ";"),
    const: ($) => seq("const", field("name", $.identifier), "=", $._expression, ";"),
    assume: ($) => seq("assume", $._expression, ";"),
    var: ($) => seq("var", list(field("name", $.identifier)), ":", $.type, optional(seq("=", $._expression)), ";"),
    def: ($) => seq("def", field("name", $.identifier), optional(parenthesised($.identifier)), "=", $._expression, ";"),
    dist: ($) => seq("dist", field("name", $.identifier), "=", $._expression, ";"),
    proc: ($) => seq("proc", field("name", $.identifier), parenthesised($.parameter), optional($.standing), $.block),
    standing: ($) => seq("rate", $._expression, optional(seq("when", $._expression))),
    fn: ($) => seq("fn", field("name", $.identifier), parenthesised($.parameter), $.block),
    enum: ($) => seq("enum", field("name", $.identifier), "{", list(field("value", $.identifier)), optional(","), "}"),
    parameter: ($) => seq(field("name", $.identifier), ":", choice($.type, $.range)),
    range: ($) => seq($._expression, "..", $._expression),

    type: ($) => choice($._named_type, seq("(", list($.type), ")")),
    _named_type: ($) =>
      prec.right(PRECEDENCE.index + 1, seq($.identifier, optional(seq("<", list($.type), ">")), repeat(seq("[", $._expression, "]")))),

    model: ($) => seq("model", $.string, ";"),
    memoryless: () => seq("memoryless", ";"),
    reach: ($) => seq(optional("always"), "reach", $._expression, ";"),
    invariant: ($) => seq("invariant", $._expression, ";"),
    at_block: ($) => seq("at", list($.pattern), $.witnesses),
    claim: ($) => seq("claim", $.measure, optional($._claimed), choice(";", $.witnesses)),
    _claimed: ($) => choice(seq(choice(...RELATION), choice($._expression, $.wanted)), seq(choice("in", "∈"), $.interval)),
    interval: ($) => seq("[", $._expression, ",", $._expression, "]"),
    measure: ($) =>
      seq(field("name", $.identifier), "(", list($._expression), repeat(seq(choice("before", "within", "until", "at"), $._expression)), ")"),
    wanted: () => "?",
    witnesses: ($) => seq("{", repeat($.witness), "}"),
    witness: ($) =>
      choice(
        seq(choice("exempt", "unless", "descent"), optional("="), $._expression, ";"),
        seq(field("name", $.identifier), optional(seq("(", $.identifier, ")")), "=", $._expression, ";"),
      ),
    pattern: ($) => seq(field("name", $.identifier), optional(parenthesised($._expression))),

    block: ($) => seq("{", repeat($._statement), "}"),
    _statement: ($) =>
      choice(
        seq("skip", ";"),
        $.assignment,
        $.let_statement,
        $.if_statement,
        $.for_statement,
        $.enqueue_statement,
        $.post_statement,
        $.record_statement,
        $.cancel_statement,
        $.remove_statement,
        $.call_statement,
      ),
    assignment: ($) => seq($.place, choice(":=", "≔", "∶=", ...TILDE, "+=", "-=", "−="), choice($._expression, $.dequeue), ";"),
    let_statement: ($) => seq("let", $._names, choice("=", ...TILDE), choice($._expression, $.dequeue), ";"),
    if_statement: ($) => seq(choice("if", "prob"), $._expression, $.block, optional(seq("else", choice($.block, $.if_statement)))),
    for_statement: ($) => seq("for", $.identifier, choice("in", "∈"), $.range, $.block),
    enqueue_statement: ($) => seq("enqueue", "(", $.place, ",", $._expression, ")", ";"),
    post_statement: ($) => seq(choice("post", "post_rate"), "(", field("name", $.identifier), repeat(seq(",", $._expression)), ")", ";"),
    record_statement: ($) => seq("record", field("name", $.identifier), optional(seq("=", $._expression)), ";"),
    cancel_statement: ($) => seq("cancel", $.pattern, optional(seq("if", $._expression)), ";"),
    remove_statement: ($) => seq("remove", $._names, "from", $.place, "if", $._expression, ";"),
    call_statement: ($) => seq(field("name", $._name), parenthesised($._expression), ";"),
    dequeue: ($) => seq("dequeue", "(", $.place, ")"),
    place: ($) => seq($._name, repeat(seq("[", $._expression, "]"))),
    _name: ($) => choice($.identifier, alias($._free_word, $.identifier)),
    _free_word: () => choice("record", "cancel", "remove"),
    _names: ($) => choice($.identifier, seq("(", list($.identifier), ")")),

    _expression: ($) =>
      choice($.number, $.boolean, $.identifier, $.call, $.weighted, $.quantified, $.brackets, $.parentheses, $.index, $.unary, $.binary, $.raised, $.conditional),
    call: ($) => seq(field("name", $.identifier), parenthesised($._expression)),
    weighted: ($) => seq(field("name", $.identifier), "(", list($.branch), optional(","), ")"),
    branch: ($) => seq(field("weight", $._expression), ":", field("law", $._expression)),
    quantified: ($) => seq(field("name", $.identifier), "(", $._expression, "for", $._binder, optional(seq("if", $._expression)), ")"),
    _binder: ($) => choice(seq($._names, choice("in", "∈"), choice($.range, $._expression)), seq($.pattern, optional(seq("@", $.identifier)))),
    brackets: ($) => seq("[", list($._expression), optional(","), "]"),
    parentheses: ($) => seq(choice("(", "⌊", "⌈"), list($._expression), choice(")", "⌋", "⌉")),
    index: ($) => prec(PRECEDENCE.index, seq($._expression, "[", $._expression, "]")),
    raised: ($) => prec(PRECEDENCE.power, seq($._expression, $.superscript)),
    conditional: ($) => prec.right(PRECEDENCE.conditional, seq("if", $._expression, "then", $._expression, "else", $._expression)),
    unary: ($) =>
      choice(
        prec(PRECEDENCE.not, seq(choice("!", "not", "¬"), $._expression)),
        prec(PRECEDENCE.minus, seq(choice(...MINUS, "√"), $._expression)),
      ),
    binary: ($) => {
      /** @type {(...signs: string[]) => Rule} */
      const joined = (...signs) => seq($._expression, field("operator", signs.length > 1 ? choice(...signs) : signs[0]), $._expression);
      return choice(
        prec.right(PRECEDENCE.implies, joined("=>", "⇒", "⟹", "=⇒")),
        prec.left(PRECEDENCE.or, joined("||", "or", "∨")),
        prec.left(PRECEDENCE.and, joined("&&", "and", "∧")),
        prec.left(PRECEDENCE.compare, joined(...RELATION)),
        prec.left(PRECEDENCE.sum, joined("+", ...MINUS)),
        prec.left(PRECEDENCE.product, joined("*", "/", "%", "·", "×", "⋅", "∙", "∗", "•", "÷", "∕", "⁄")),
        prec.right(PRECEDENCE.power, joined("^", "ˆ")),
      );
    },

    // Unicode counts the sign ˆ as a letter.
    identifier: () => new RustRegex("[_\\p{L}--ˆ][_\\p{L}\\p{Mn}\\p{Nd}₀-₉--ˆ]*"),
    number: () => /(\d+(_\d+)*(\.\d+(_\d+)*)?|\.\d+)([eE][-+−]?\d+)?/,
    superscript: () => /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/,
    boolean: () => choice("true", "false"),
    string: () => /"[^"\n]*"|“[^”\n]*”/,
    comment: () => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
