"""Deciding whether one cone of moves holds an improving one."""
