# A small language
# Run "Grammar: Open Preview" to try it,
# and "Grammar: Generate Parser" at the end.

program   = statement* ;
statement = name "=" expr ";"
          | "print" expr ";"
          | "if" "(" expr ")" statement ( "else" statement )?
          | "while" "(" expr ")" statement
          | "{" statement* "}" ;
expr      = expr ( "==" | "<" ) expr
          | expr ( "+" | "-" ) expr
          | expr ( "*" | "/" ) expr
          | "(" expr ")"
          | name
          | number ;

# A later line binds tighter.
%nonassoc "==" "<"
%left "+" "-"
%left "*" "/"

# An `else` belongs to the nearest `if`.
%greedy "else"

%token name /[A-Za-z_][A-Za-z0-9_]*/
%token number /[0-9]+/
%skip /#[^\n]*/

# These samples are checked as you type.
%accept n = 3; while (0 < n) { print n * n; n = n - 1; }
%accept if (a == 1) print a; else print (a + 1) / 2;
%reject print 1 +;
