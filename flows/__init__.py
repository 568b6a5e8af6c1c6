"""Prefect flows, schedules and the command line: the only package that joins the others."""
