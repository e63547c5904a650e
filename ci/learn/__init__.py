"""Learns the constants in `data/learned/`: for each cut-off year, from the years up to it alone."""
