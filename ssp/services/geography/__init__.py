"""Which port a name means, and the ways between ports."""
