"""What all other parts use: vectors, and checks of what users pass in."""
