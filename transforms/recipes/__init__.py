"""Recipes: text files of `series` statements, residuals and checks, and their runner."""
