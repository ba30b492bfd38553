"""VRPLIB's instance and solution files."""
