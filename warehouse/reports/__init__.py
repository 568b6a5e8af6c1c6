"""Self-contained HTML pages. Each function returns text; the caller decides where it goes."""
