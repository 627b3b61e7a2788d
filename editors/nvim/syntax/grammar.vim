" Base colours. The server's semantic tokens add which symbols are rules and which are terminals.

if exists('b:current_syntax')
  finish
endif

" Of two items that start at one place, the later wins.
syntax iskeyword @,48-57,_,192-255,'
syntax match grammarBar /|/
syntax match grammarArrow /::=\|-->\|==>\|->\|=>\|[→⇒⟶]\|[–—]>\|::\|:=\|:\|=/ contained
syntax match grammarRule /<\k[^<>|"]*\s\@1<!>/
syntax match grammarString /"\%([^"\\]\|\\.\)*"\|\%(\k\|>\)\@1<!'\%([^'\\]\|\\.\)*'\|"\\"\|'\\'\|“[^“”]*”\|‘[^‘’]*’/
syntax keyword grammarEmpty ε ϵ ɛ λ eps epsilon
syntax match grammarKeyword /^\%(\%(lexer\|parser\|tree\)\s\+\)\=grammar\ze\s\+\w\+\s*;/
syntax match grammarKeyword /^\%(options\|tokens\)\ze\s*{\|^\%(fragment\|import\)\ze\%(\s\+\w\|\s*$\)/
syntax match grammarKeyword /^\%(COMPILER\|IGNORECASE\|CHARACTERS\|TOKENS\|PRAGMAS\|COMMENTS\|IGNORE\|PRODUCTIONS\)\>\|^END\ze\s\+\w\+\s*\./
syntax match grammarRule /^\s*\%(\k\%(\k\|[′’]\|-\k\)*\|<\k[^<>|"]*>\)\ze\s*\%(:\|=\|--\=>\|[→⇒⟶]\|[–—]>\)/ nextgroup=grammarArrow skipwhite
syntax match grammarDirective /^\s*%\a[[:alnum:]_-]*\|^%%\|%prec\>/
syntax match grammarEmpty /\s*%empty\>/
syntax match grammarDirective /^\s*%\%(accept\|reject\)\>\%(([^)]*)\)\=/ nextgroup=grammarSample
syntax match grammarSample /.\+/ contained
syntax match grammarPattern +\%(^\s*%\%(token\s\{1,}\S\{1,}\|skip\|ignore\)\s\{1,}\)\@80<=/[/*]\@!\%(\\.\=\|\[\%([^]\\]\|\\.\)*\]\|[^/\\]\)*/\=+
syntax match grammarComment /^\s*#.*\|#\s\+[^|; \t].*\|\/\/\%(\s*|\)\@!.*/ contains=@Spell
syntax region grammarComment start=+/\*+ end=+\*/+ contains=@Spell
syntax region grammarComment start=/^\s*(\*\%(\s*[|)]\)\@!\|(\*\ze\s[^|)]*\*)/ end=/\*)/ contains=@Spell
" A semantic action of Coco/R.
syntax region grammarAction start=/(\.\%(\s*$\|\s\%(\s*[|)]\)\@!\ze.*\%(\.)\|[;{]\)\)/ end=/\.)/
syntax sync minlines=200

highlight default link grammarAction Special
highlight default link grammarArrow Operator
highlight default link grammarBar Operator
highlight default link grammarComment Comment
highlight default link grammarDirective PreProc
highlight default link grammarEmpty Special
highlight default link grammarKeyword Keyword
highlight default link grammarPattern String
highlight default link grammarRule Function
highlight default link grammarSample String
highlight default link grammarString String
" The server marks each rule that can be empty.
highlight default @lsp.mod.nullable.grammar gui=italic cterm=italic

let b:current_syntax = 'grammar'
