"""Certificates for VIPR's checkers."""
