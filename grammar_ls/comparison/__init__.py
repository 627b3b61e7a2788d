"""Whether two grammars have the same language: a proof, or a sentence that only one of them has."""
