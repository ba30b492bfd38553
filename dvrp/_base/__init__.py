"""What every room needs: checks, compiling, random streams, hashes, escaping, atomic writes."""
