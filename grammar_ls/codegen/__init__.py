"""Write a standalone Python parser for an LL(1) grammar."""
