"""FRML models: loading, ordering, checking, fitting and solving."""
