"""`auto`, `exact` and `ga`: which methods run, and when."""
