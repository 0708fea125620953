"""From CVXPY rules to a proved solution and its duals. Nothing here knows about markets."""
