"""Changes to a grammar's text: code actions, and the search that `fix` runs."""
