"""The requests and notifications of LSP, one feature in each module."""
