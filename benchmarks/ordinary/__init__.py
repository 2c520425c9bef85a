"""Ordinary design jobs, and the conventional calculation that the solver is measured against."""
