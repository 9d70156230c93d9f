"""What a day of a vessel's time, and each port, is worth under a book of past cargoes."""
