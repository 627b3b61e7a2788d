%token id /[a-z]+/
%token num /[0-9]+/
program = { statement } ;
statement = id "=" value ";" ;
value = id | num ;
