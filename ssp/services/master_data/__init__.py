"""Ports, vessels, cargoes and the other tables: editing, checking and exporting them."""
