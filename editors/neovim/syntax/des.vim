" Highlights DES models and certificates.
if exists('b:current_syntax')
  finish
endif

syntax keyword desKeyword param const assume var def proc let skip if then else prob for in
syntax keyword desKeyword enqueue dequeue post post_rate and or not
syntax keyword desType real int nat bool
syntax keyword desBoolean true false
syntax match desType /\v<(queue|map)\ze\</
syntax match desFunction /\v<\K\k*\ze\(/
syntax match desClause /\v((^|[;{}])\s*)@20<=(model|memoryless|always\s+reach|reach|invariant|exempt|unless|descent|at)>(\s*([-+:]\=|\~))@!/
syntax match desClause /\v((^|[;{}])\s*)@20<=(claim|dist|fn|enum|record|cancel|remove)\ze\s+[(_[:lower:][:upper:]]/
syntax match desClause /\v((\k|[])])\s+)@20<=(rate|when|from|before|within|until|at)\ze\s/
syntax match desClause /\v((^|[;{}])\s*)@20<=([VUWGMLXs]|x0|step|haste|growth|(H|d|eps|ε|ceiling)\(\k+\))\ze\s*\=[^=]/
syntax match desNumber /\v<\d[0-9_]*(\.\d+)?([eE][-+]?\d+)?/
syntax match desString /"[^"]*"/
syntax match desComment +//.*+
syntax region desComment start=+/\*+ end=+\*/+

highlight default link desKeyword Keyword
highlight default link desClause Keyword
highlight default link desType Type
highlight default link desBoolean Boolean
highlight default link desFunction Function
highlight default link desNumber Number
highlight default link desString String
highlight default link desComment Comment

let b:current_syntax = 'des'
