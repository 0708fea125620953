"""MATPOWER case files: their matrices, and the network that they describe."""
