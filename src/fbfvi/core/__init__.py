"""The core: the paper's methods, and the loop that counts their iterations. docs/layout.md gives the order to read."""
