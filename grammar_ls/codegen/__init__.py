"""Write a standalone Python parser for a grammar that is LL(1), or whose decisions settle its conflicts."""
