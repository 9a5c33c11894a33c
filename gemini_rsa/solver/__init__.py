"""Freedoms, assembly, factorisation and eigenvalues."""
