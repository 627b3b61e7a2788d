"""The language server. Handlers convert and delegate. The worker imports this file, so it imports nothing."""
