"""Small tools that know nothing of routing: checks, compiling, random streams, hashes, files."""
