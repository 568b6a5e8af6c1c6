"""The formula language: one expression tree, and the functions of that tree."""
