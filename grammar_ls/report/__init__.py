"""The report: one self-contained HTML page, which is also the preview in an editor."""
