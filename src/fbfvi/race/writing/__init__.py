"""The tables and the figures of a race, from its records alone."""
