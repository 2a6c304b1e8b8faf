"""Deposits that the logs call by one name: finding them, and naming them apart."""
