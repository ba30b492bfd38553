"""For notebooks 6 and 10: other readings of the paper, singly and combined."""
