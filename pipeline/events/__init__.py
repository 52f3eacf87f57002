"""From notices and decisions to events: link, merge, calculate and check. Pure functions."""
