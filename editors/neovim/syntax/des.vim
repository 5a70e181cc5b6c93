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
syntax match desClause /\v((^|[;{}])\s*)@20<=(model|always\s+reach|reach|invariant|exempt|descent|at)>(\s*(:\=|\~))@!/
syntax match desClause /\v((^|[;{}])\s*)@20<=([VUW]|(H|d|eps|ε)\(\k+\))\ze\s*\=[^=]/
syntax match desNumber /\v<\d+(\.\d+)?([eE][-+]?\d+)?/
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
