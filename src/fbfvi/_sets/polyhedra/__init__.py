"""Sets that are given by linear constraints."""
