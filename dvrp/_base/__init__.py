"""What every room needs: checks, compiling, random streams, exact sums, escaping."""
