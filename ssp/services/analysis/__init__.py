"""Questions about a voyage, a cargo or a plan: what it earns, why, and what if."""
