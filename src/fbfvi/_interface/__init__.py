"""`solve`: check the arguments, and put the core and the other parts together."""
