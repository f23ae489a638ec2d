"""A race that a Python file describes, in steps that run in processes of their own."""
