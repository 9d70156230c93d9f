"""Where each ship is at a replan: from her reports, and else from the approved plan."""
