"""Actions that settle a conflict with a directive, and leave the rules much as they are."""
