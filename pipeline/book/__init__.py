"""From events and snapshots to the book of series. Pure functions."""
