%token n /[0-9]+/
%left + -
%left * /
%right NEG
E -> E + E | E - E | E * E | E / E | - E %prec NEG | ( E ) | n
