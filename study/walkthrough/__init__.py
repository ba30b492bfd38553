"""For notebooks 1 and 12: the plain MIACO's pictures, and the playground."""
