"""Result tables, and the run folder that holds them."""
