"""Tables, figures and times, as the experiments and the race write them."""
