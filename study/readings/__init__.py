"""For notebook 6: other interpretations of the paper, singly and combined."""
