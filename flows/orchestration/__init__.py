"""Prefect: its server, the flows, the schedule, and mapping over workers."""
