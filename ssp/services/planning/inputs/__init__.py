"""What there is to plan: from master data and the approved plan to a snapshot."""
