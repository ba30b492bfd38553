"""A sheet as a table of stops."""
