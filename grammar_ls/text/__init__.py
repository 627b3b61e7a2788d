"""Plain text: bytes, lines, spans and edits. Offsets count code points."""
