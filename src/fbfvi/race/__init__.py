"""The engine under `study` and `compare`: methods × problems × starts, with counts, curves and times."""
