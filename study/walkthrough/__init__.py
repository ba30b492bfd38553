"""For notebook 1: the plain MIACO's pictures, and the sliders."""
