from grammar_ls.cli import main

main()
