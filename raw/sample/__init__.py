"""Synthetic inputs, so that everything can be tried without real data."""
